// Whitening and then FOBI. Up to signs, the components that they give are the same however the data were mixed, and so
// is all that follows from them. shaders/tvica/start.wgsl mirrors it.
import { allocate, clear, copy, dimension, entry, multiply, rowBytes, sumOfLanes } from "./matrix";
import { scatter } from "./pass";

const MAX_SWEEPS = 30;

let moments: usize = 0;
let eigenvalues: usize = 0;
let axes: usize = 0;
let turned: usize = 0;

export function allocateStart(): void {
  moments = allocate(dimension);
  eigenvalues = allocate(1);
  axes = allocate(dimension);
  turned = allocate(dimension);
}

function rowProduct<T>(one: usize, other: usize): f64 {
  let sum = i32x4.splat(0);
  for (let at: usize = 0, bytes = rowBytes; at < bytes; at += 16) {
    sum = v128.add<T>(sum, v128.mul<T>(v128.load(one + at), v128.load(other + at)));
  }
  return inline.always(sumOfLanes<T>(sum));
}

/** Returns false if the rows are orthogonal already, to within rounding. */
function makeOrthogonal<T>(one: usize, other: usize): bool {
  const first = rowProduct<T>(one, one);
  const second = rowProduct<T>(other, other);
  const overlap = rowProduct<T>(one, other);
  if (!(overlap * overlap > (sizeof<T>() === 4 ? 1e-13 : 1e-30) * first * second)) return false;
  const ratio = (second - first) / (2 * overlap);
  const tangent = copysign(1, ratio) / (abs(ratio) + Math.sqrt(1 + ratio * ratio));
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  const cosines = v128.splat<T>(cosine as T);
  const sines = v128.splat<T>((cosine * tangent) as T);
  for (let at: usize = 0, bytes = rowBytes; at < bytes; at += 16) {
    const a = v128.load(one + at);
    const b = v128.load(other + at);
    v128.store(one + at, v128.sub<T>(v128.mul<T>(cosines, a), v128.mul<T>(sines, b)));
    v128.store(other + at, v128.add<T>(v128.mul<T>(cosines, b), v128.mul<T>(sines, a)));
  }
  return true;
}

/** One-sided Jacobi: a positive definite matrix's rows, rotated to be orthogonal, are eigenvectors times eigenvalues. */
function diagonalise<T>(): void {
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let i: usize = 1; i < dimension; i++) {
      for (let j: usize = 0; j < i; j++) {
        if (makeOrthogonal<T>(entry<T>(moments, j, 0), entry<T>(moments, i, 0))) rotated = true;
      }
    }
  }
  for (let i: usize = 0; i < dimension; i++) {
    const row = entry<T>(moments, i, 0);
    store<T>(entry<T>(eigenvalues, 0, i), Math.sqrt(rowProduct<T>(row, row)) as T);
  }
}

function rankOf<T>(index: usize): usize {
  const own = load<T>(entry<T>(eigenvalues, 0, index));
  let rank: usize = 0;
  for (let i: usize = 0; i < dimension; i++) {
    const other = load<T>(entry<T>(eigenvalues, 0, i));
    if (other < own || (other === own && i < index)) rank++;
  }
  return rank;
}

/** Turns the components to the moments' axes, by rising eigenvalue. Returns the rise in log |det|. */
function turnToAxes<T>(unmixing: usize, count: usize, whiten: bool): f64 {
  scatter<T>(moments, unmixing, count, !whiten);
  diagonalise<T>();
  let rise: f64 = 0;
  for (let i: usize = 0; i < dimension; i++) {
    const eigenvalue = load<T>(entry<T>(eigenvalues, 0, i)) as f64;
    const scale = whiten ? 1 / Math.sqrt(eigenvalue) : 1;
    const rank = rankOf<T>(i);
    rise += Math.log(scale);
    for (let j: usize = 0; j < dimension; j++) {
      store<T>(entry<T>(axes, j, rank), (((load<T>(entry<T>(moments, i, j)) as f64) * scale) / eigenvalue) as T);
    }
  }
  multiply<T>(turned, unmixing, axes);
  copy(unmixing, turned);
  return rise;
}

/** Fills `unmixing` with the start for the newest `count` observations, and returns its log |det|. */
export function start<T>(unmixing: usize, count: usize): f64 {
  clear(unmixing);
  for (let i: usize = 0; i < dimension; i++) store<T>(entry<T>(unmixing, i, i), 1 as T);
  return turnToAxes<T>(unmixing, count, true) + turnToAxes<T>(unmixing, count, false);
}

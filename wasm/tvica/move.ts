// A relative move E takes W to W U L. U holds E's upper triangle with exp e on the diagonal, and L its lower
// triangle with ones. To first order that is W (I + E), but it is always invertible and log |det| rises by E's trace.
import { addProduct, allocate, dimension, entry, matrixBytes, multiply, rowBytes, splat } from "./matrix";
import { identity } from "./pass";

let upperMask: usize = 0;
let lowerMask: usize = 0;
let growths: usize = 0;
let upper: usize = 0;
let lower: usize = 0;
let halfway: usize = 0;

export function allocateMove<T>(): void {
  upperMask = allocate(dimension);
  lowerMask = allocate(dimension);
  growths = allocate(1);
  upper = allocate(dimension);
  lower = allocate(dimension);
  halfway = allocate(dimension);
  for (let i: usize = 0; i < dimension; i++) {
    memory.fill(entry<T>(upperMask, i, i + 1), 0xff, (dimension - i - 1) * sizeof<T>());
    memory.fill(entry<T>(lowerMask, i, 0), 0xff, i * sizeof<T>());
  }
}

/** exp e. In single precision a short series serves, since no step is long. */
function growth<T>(e: f64): f64 {
  if (sizeof<T>() === 8) return Math.exp(e);
  const square = e * e;
  const tail = 1.0 / 24 + e * (1.0 / 120) + square * (1.0 / 720 + e * (1.0 / 5040));
  return 1 + e + square * (0.5 + e * (1.0 / 6) + square * tail);
}

/** Makes the move `length` · `direction`, and returns the rise in log |det|. */
export function move<T>(out: usize, unmixing: usize, length: f64, direction: usize): f64 {
  const grown = growths;
  let trace: f64 = 0;
  for (let i: usize = 0; i < dimension; i++) {
    const step = (load<T>(entry<T>(direction, i, i)) * (length as T)) as f64;
    trace += step;
    store<T>(grown + i * sizeof<T>(), growth<T>(step) as T);
  }
  const lengths = splat<T>(length);
  const above = upperMask;
  const ones = identity;
  const first = upper;
  const second = lower;
  for (
    let row: usize = 0, width = rowBytes, bytes = matrixBytes, i = grown;
    row < bytes;
    row += width, i += sizeof<T>()
  ) {
    const factor = v128.load_splat<T>(i);
    for (let at = row; at < row + width; at += 16) {
      const step = v128.mul<T>(lengths, v128.load(direction + at));
      const one = v128.load(ones + at);
      v128.store(first + at, addProduct<T>(v128.and(step, v128.load(above + at)), factor, one));
      v128.store(second + at, v128.or(v128.and(step, v128.load(lowerMask + at)), one));
    }
  }
  multiply<T>(halfway, unmixing, upper);
  multiply<T>(out, halfway, lower);
  return trace;
}

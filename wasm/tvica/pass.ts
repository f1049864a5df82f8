// The pass over the data. Observations are rows, so the components are y = x W, and W is the transpose of B.
import { allocate, clear, combine, crossProduct, dimension, entry, multiply, rowBytes, sumOfLanes } from "./matrix";

/** Observations handled at a time, so that they stay in cache. */
const CHUNK: usize = 96;
/** So many factors of at most 2 cannot overflow in single precision. */
const MOST_FACTORS: usize = 120;

export let data: usize = 0;
export let passes: f64 = 0;
export let visited: f64 = 0;
let components: usize = 0;
let tanhs: usize = 0;
let moments: usize = 0;

export function allocatePass(capacity: usize): void {
  data = allocate(capacity);
  components = allocate(CHUNK);
  tanhs = allocate(CHUNK);
  moments = allocate(dimension);
  passes = 0;
  visited = 0;
}

function constant<T>(value: f64): v128 {
  return v128.splat<T>(value as T);
}

function horner<T>(sum: v128, x: v128, coefficient: f64): v128 {
  return v128.add<T>(v128.mul<T>(sum, x), inline.always(constant<T>(coefficient)));
}

/** exp(−2 size), as a power of two times the Taylor series of what is left. */
function decay<T>(size: v128): v128 {
  // Adding this rounds to a whole number, and leaves it in the lowest bits.
  const rounder = inline.always(constant<T>(sizeof<T>() === 4 ? 12582912 : 6755399441055744));
  const exponent = v128.mul<T>(v128.pmin<T>(size, constant<T>(20)), constant<T>(-2 * Math.LOG2E));
  const rounded = v128.add<T>(exponent, rounder);
  const x = v128.mul<T>(v128.sub<T>(exponent, v128.sub<T>(rounded, rounder)), constant<T>(Math.LN2));
  let sum = constant<T>(1.0 / 720);
  if (sizeof<T>() === 8) {
    sum = inline.always(horner<T>(constant<T>(1.0 / 39916800), x, 1.0 / 3628800));
    sum = inline.always(horner<T>(sum, x, 1.0 / 362880));
    sum = inline.always(horner<T>(sum, x, 1.0 / 40320));
    sum = inline.always(horner<T>(sum, x, 1.0 / 5040));
    sum = inline.always(horner<T>(sum, x, 1.0 / 720));
  }
  sum = inline.always(horner<T>(sum, x, 1.0 / 120));
  sum = inline.always(horner<T>(sum, x, 1.0 / 24));
  sum = inline.always(horner<T>(sum, x, 1.0 / 6));
  sum = inline.always(horner<T>(sum, x, 0.5));
  sum = inline.always(horner<T>(sum, x, 1));
  sum = inline.always(horner<T>(sum, x, 1));
  return sizeof<T>() === 4 ? i32x4.add(sum, i32x4.shl(rounded, 23)) : i64x2.add(sum, i64x2.shl(rounded, 52));
}

function productOfLanes<T>(lanes: v128): f64 {
  if (sizeof<T>() === 8) return f64x2.extract_lane(lanes, 0) * f64x2.extract_lane(lanes, 1);
  const low = f64x2.promote_low_f32x4(lanes);
  const high = f64x2.promote_low_f32x4(v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return productOfLanes<f64>(f64x2.mul(low, high));
}

/** Fills `tanhs`, and returns Σ log cosh y = Σ |y| + log Π (1 + exp(−2|y|)) / 2, which needs few logarithms. */
function squash<T>(rows: usize): f64 {
  const one = constant<T>(1);
  const signBit = constant<T>(-0.0);
  const offset = tanhs - components;
  const end = components + rows * rowBytes;
  let total: f64 = 0;
  for (let at = components; at < end; ) {
    const stop = min(end, at + 16 * MOST_FACTORS);
    total -= f64((stop - at) / sizeof<T>()) * Math.LN2;
    let sizes = constant<T>(0);
    let factors = one;
    for (; at < stop; at += 16) {
      const y = v128.load(at);
      const sign = v128.and(y, signBit);
      const size = v128.xor(y, sign);
      const small = inline.always(decay<T>(size));
      const factor = v128.add<T>(one, small);
      sizes = v128.add<T>(sizes, size);
      factors = v128.mul<T>(factors, factor);
      v128.store(at + offset, v128.xor(sign, v128.div<T>(v128.sub<T>(one, small), factor)));
    }
    total += sumOfLanes<T>(sizes) + Math.log(productOfLanes<T>(factors));
  }
  return total;
}

function project<T>(unmixing: usize, first: usize, to: usize): usize {
  const rows = min(CHUNK, to - first);
  multiply<T>(components, data + first * rowBytes, rows, unmixing);
  return rows;
}

/** Adds y_j² · 2 (1 − tanh² y_i) to out[j][i]: the curvature of −L along the move that adds component j to i. */
function addCurvature<T>(out: usize, rows: usize): void {
  const one = constant<T>(1);
  const offset = tanhs - components;
  for (let at = components, end = components + rows * rowBytes; at < end; at += 16) {
    const y = v128.load(at);
    const tanh = v128.load(at + offset);
    v128.store(at, v128.mul<T>(y, y));
    v128.store(at + offset, v128.sub<T>(one, v128.mul<T>(tanh, tanh)));
  }
  crossProduct<T>(moments, components, tanhs, rows);
  combine<T>(out, out, 2, moments);
}

/**
 * Returns Σ log cosh y over observations `from` to `to − 1`, and adds `weight` times the relative gradient of their
 * log-likelihood to `gradient`. It fills `curvature` too, unless that is 0.
 */
export function pass<T>(unmixing: usize, from: usize, to: usize, weight: f64, gradient: usize, curvature: usize): f64 {
  if (curvature) clear(curvature);
  let logCosh: f64 = 0;
  for (let first = from; first < to; first += CHUNK) {
    const rows = project<T>(unmixing, first, to);
    logCosh += squash<T>(rows);
    crossProduct<T>(moments, components, tanhs, rows);
    combine<T>(gradient, gradient, -2 * weight, moments);
    if (curvature) addCurvature<T>(curvature, rows);
  }
  const count = f64(to - from);
  for (let i: usize = 0; i < dimension; i++) {
    const at = entry<T>(gradient, i, i);
    store<T>(at, ((load<T>(at) as f64) + weight * count) as T);
  }
  if (weight > 0) passes++;
  visited += count;
  return logCosh;
}

function weighByNorm<T>(rows: usize): void {
  const offset = tanhs - components;
  for (let row = components, end = components + rows * rowBytes; row < end; row += rowBytes) {
    let squares = constant<T>(0);
    for (let at = row; at < row + rowBytes; at += 16) {
      squares = v128.add<T>(squares, v128.mul<T>(v128.load(at), v128.load(at)));
    }
    const weight = constant<T>(sumOfLanes<T>(squares));
    for (let at = row; at < row + rowBytes; at += 16) v128.store(at + offset, v128.mul<T>(weight, v128.load(at)));
  }
}

/** out = Σ y yᵀ over the first `count` observations, or Σ |y|² y yᵀ if `fourth`. */
export function scatter<T>(out: usize, unmixing: usize, count: usize, fourth: bool): void {
  clear(out);
  for (let first: usize = 0; first < count; first += CHUNK) {
    const rows = project<T>(unmixing, first, count);
    if (fourth) weighByNorm<T>(rows);
    crossProduct<T>(moments, components, fourth ? tanhs : components, rows);
    combine<T>(out, out, 1, moments);
  }
}

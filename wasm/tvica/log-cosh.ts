// tanh and log cosh of every component, both from exp(−2|y|).
import { allocateVectors, sumOfLanes } from "./matrix";

/** So many factors of at most 2 cannot overflow in single precision. */
const MAX_FACTORS: usize = 120;

// The constants stay in memory, a vector each. V8 would rebuild a literal vector at every use, inside the loop.
const MAX_SIZE = 0;
const TO_EXPONENT = 1;
const ROUNDER = 2;
const SIGN_BIT = 3;
/** The coefficients of 2^x on [−½, ½], from the constant term up. */
const SERIES = 4;
const DOUBLE_DEGREE = 11;
let constants: usize = 0;

function setConstant<T>(index: i32, value: f64): void {
  v128.store(constants + 16 * index, v128.splat<T>(value as T));
}

function constant(table: usize, index: i32): v128 {
  return v128.load(table + 16 * index);
}

export function allocateLogCosh<T>(): void {
  constants = allocateVectors(SERIES + DOUBLE_DEGREE + 1);
  setConstant<T>(MAX_SIZE, 20);
  setConstant<T>(TO_EXPONENT, -2 * Math.LOG2E);
  // Adding this rounds to a whole number, and leaves it in the lowest bits.
  setConstant<T>(ROUNDER, sizeof<T>() === 4 ? 12582912 : 6755399441055744);
  setConstant<T>(SIGN_BIT, -0.0);
  for (let degree = 0, term = 1.0; degree <= DOUBLE_DEGREE; term *= Math.LN2 / f64(++degree)) {
    setConstant<T>(SERIES + degree, term);
  }
  if (sizeof<T>() === 8) return;
  // Minimax terms in place of Taylor's reach a relative error of 1e-7 at degree 5.
  setConstant<T>(SERIES + 1, 0.6931469776);
  setConstant<T>(SERIES + 2, 0.2402224208);
  setConstant<T>(SERIES + 3, 0.0555073374);
  setConstant<T>(SERIES + 4, 0.0096715128);
  setConstant<T>(SERIES + 5, 0.0013264727);
}

/** Two neighbouring terms of the series, over the power of x that they share. */
function pair<T>(table: usize, degree: i32, x: v128): v128 {
  const slope = v128.mul<T>(x, inline.always(constant(table, SERIES + degree + 1)));
  return v128.add<T>(slope, inline.always(constant(table, SERIES + degree)));
}

/** exp(−2 size), as a power of two times a series in what is left. Pairs of terms shorten the chain of dependence. */
function decay<T>(table: usize, size: v128): v128 {
  const rounder = inline.always(constant(table, ROUNDER));
  const capped = v128.pmin<T>(size, inline.always(constant(table, MAX_SIZE)));
  const exponent = v128.mul<T>(capped, inline.always(constant(table, TO_EXPONENT)));
  const rounded = v128.add<T>(exponent, rounder);
  const x = v128.sub<T>(exponent, v128.sub<T>(rounded, rounder));
  const square = v128.mul<T>(x, x);
  let sum = inline.always(pair<T>(table, 4, x));
  if (sizeof<T>() === 8) {
    let high = v128.add<T>(
      inline.always(pair<T>(table, 8, x)),
      v128.mul<T>(square, inline.always(pair<T>(table, 10, x))),
    );
    high = v128.add<T>(inline.always(pair<T>(table, 6, x)), v128.mul<T>(square, high));
    sum = v128.add<T>(sum, v128.mul<T>(square, high));
  }
  sum = v128.add<T>(inline.always(pair<T>(table, 2, x)), v128.mul<T>(square, sum));
  sum = v128.add<T>(inline.always(pair<T>(table, 0, x)), v128.mul<T>(square, sum));
  return sizeof<T>() === 4 ? i32x4.add(sum, i32x4.shl(rounded, 23)) : i64x2.add(sum, i64x2.shl(rounded, 52));
}

function productOfLanes<T>(lanes: v128): f64 {
  if (sizeof<T>() === 8) return f64x2.extract_lane(lanes, 0) * f64x2.extract_lane(lanes, 1);
  const low = f64x2.promote_low_f32x4(lanes);
  const high = f64x2.promote_low_f32x4(v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return productOfLanes<f64>(f64x2.mul(low, high));
}

/** Fills `tanhs`, and returns Σ log cosh y = Σ |y| + log Π (1 + exp(−2|y|)) / 2, which needs few logarithms. */
export function sumLogCosh<T>(tanhs: usize, components: usize, bytes: usize): f64 {
  const table = constants;
  const offset = tanhs - components;
  const end = components + bytes;
  // Two short loops overlap more of their turns than one long one would.
  for (let at = components; at < end; at += 16) {
    const size = v128.andnot(v128.load(at), inline.always(constant(table, SIGN_BIT)));
    v128.store(at + offset, inline.always(decay<T>(table, size)));
  }
  let total = -f64(bytes / sizeof<T>()) * Math.LN2;
  for (let at = components; at < end; ) {
    const one = inline.always(constant(table, SERIES));
    const signBit = inline.always(constant(table, SIGN_BIT));
    let sizes = i32x4.splat(0);
    let factors = one;
    for (const stop = min(end, at + 16 * MAX_FACTORS); at < stop; at += 16) {
      const y = v128.load(at);
      const sign = v128.and(y, signBit);
      const small = v128.load(at + offset);
      const factor = v128.add<T>(one, small);
      sizes = v128.add<T>(sizes, v128.xor(y, sign));
      factors = v128.mul<T>(factors, factor);
      v128.store(at + offset, v128.xor(sign, v128.div<T>(v128.sub<T>(one, small), factor)));
    }
    total += inline.always(sumOfLanes<T>(sizes)) + Math.log(inline.always(productOfLanes<T>(factors)));
  }
  return total;
}

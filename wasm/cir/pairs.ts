// Functions of two doubles at once. Their constants are read from memory, which costs less than building them.

// 2/3, 2/5, …: the series of 2·atanh(s) after its first term.
const ATANH = memory.data<f64>([2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17]);
// The way from the bits of about √½ to those of 1, a mantissa's mask, the bits of √½, and those of 2⁵².
const LOG_BITS = memory.data<u64>([0x00095f6200000000, 0x000fffffffffffff, 0x3fe6a09e00000000, 0x4330000000000000]);
const LOG = memory.data<f64>([4503599627371519.0, 1, Math.LN2]);
// Adding the third rounds to a whole number, and leaves that number plus an exponent's bias in the low bits.
const EXP = memory.data<f64>([-708, Math.LOG2E, 6755399441056767.0, Math.LN2]);
const INVERSE_FACTORIALS = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
]);

export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function both(table: usize, index: usize): v128 {
  return v128.load64_splat(table + 8 * index);
}

export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

/** The cubic whose coefficients begin at `table`, lowest first. */
export function cubic(table: usize, x: v128, square: v128): v128 {
  return mulAdd(mulAdd(both(table, 3), x, both(table, 2)), square, mulAdd(both(table, 1), x, both(table, 0)));
}

/** For positive numbers that are not subnormal. */
export function log(x: v128): v128 {
  const bits = i64x2.add(x, both(LOG_BITS, 0));
  const exponent = sub(v128.or(i64x2.shr_u(bits, 52), both(LOG_BITS, 3)), both(LOG, 0));
  const mantissa = i64x2.add(v128.and(bits, both(LOG_BITS, 1)), both(LOG_BITS, 2));
  const s = div(sub(mantissa, both(LOG, 1)), add(mantissa, both(LOG, 1)));
  const z = mul(s, s);
  const square = mul(z, z);
  const high = inline.always(cubic(ATANH + 32, z, square));
  const series = mulAdd(high, mul(square, square), inline.always(cubic(ATANH, z, square)));
  return mulAdd(exponent, both(LOG, 2), mulAdd(mul(s, z), series, add(s, s)));
}

/** Up to e⁷⁰⁹, and never under e⁻⁷⁰⁸. */
export function exp(x: v128): v128 {
  const floored = f64x2.pmax(x, both(EXP, 0));
  const shifted = mulAdd(floored, both(EXP, 1), both(EXP, 2));
  const rest = sub(floored, mul(sub(shifted, both(EXP, 2)), both(EXP, 3)));
  const square = mul(rest, rest);
  const fourth = mul(square, square);
  let series = inline.always(cubic(INVERSE_FACTORIALS + 64, rest, square));
  series = mulAdd(series, fourth, inline.always(cubic(INVERSE_FACTORIALS + 32, rest, square)));
  series = mulAdd(series, fourth, inline.always(cubic(INVERSE_FACTORIALS, rest, square)));
  return mul(series, i64x2.shl(shifted, 52));
}

/** Room for `count` doubles, and for a loop to overrun them by a few. */
export function doubles(count: i32): usize {
  return heap.alloc(8 * (count + 8));
}

/** Stores the running sums after two more lags, and returns the latter in both lanes. */
export function extend(sums: usize, sum: v128, terms: v128): v128 {
  const next = add(sum, add(terms, v128.shuffle<f64>(splat(0), terms, 0, 2)));
  v128.store(sums, next, 8);
  return v128.shuffle<f64>(next, next, 1, 1);
}

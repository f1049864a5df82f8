// The largest log-likelihood of a segment, from its mean squared residual.

/** V8 builds a constant vector anew, in several instructions, wherever a loop uses it. A load is cheaper. */
const constants = memory.data(16 * 9, 16);

export function setConstants(minVariance: f32): void {
  v128.store(constants, f32x4.splat(1));
  v128.store(constants, f32x4.splat(Mathf.SQRT1_2), 16);
  v128.store(constants, f32x4.splat(0.2987), 32);
  v128.store(constants, f32x4.splat(0.399776), 48);
  v128.store(constants, f32x4.splat(0.6666678), 64);
  v128.store(constants, f32x4.splat(2), 80);
  v128.store(constants, f32x4.splat(Mathf.LN2), 96);
  v128.store(constants, f32x4.splat(minVariance), 112);
  v128.store(constants, f32x4.splat(1 / minVariance), 128);
}

export function one(): v128 {
  return v128.load(constants);
}

export function floored(variance: v128): v128 {
  return f32x4.pmax(v128.load(constants, 112), variance);
}

/** Of positive numbers, through the series of 2 artanh((m − 1)/(m + 1)), which keeps its precision near 1. */
export function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, v128.load(constants, 16)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, one()), f32x4.add(mantissa, one()));
  const square = f32x4.mul(s, s);
  const high = f32x4.add(f32x4.mul(square, v128.load(constants, 32)), v128.load(constants, 48));
  const low = f32x4.add(f32x4.mul(square, v128.load(constants, 64)), v128.load(constants, 80));
  const series = f32x4.add(f32x4.mul(f32x4.mul(square, square), high), low);
  return f32x4.add(f32x4.mul(s, series), f32x4.mul(f32x4.convert_i32x4_s(exponent), v128.load(constants, 96)));
}

/** What a variance below the floor takes off the cost. */
function shortfallOf(variance: v128): v128 {
  return f32x4.sub(f32x4.pmin(one(), f32x4.mul(variance, v128.load(constants, 128))), one());
}

/** −2L/n at the maximum, less a constant. */
export function costOf(variance: v128): v128 {
  return f32x4.add(inline.always(logarithm(floored(variance))), shortfallOf(variance));
}

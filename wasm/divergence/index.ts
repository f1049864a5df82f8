// The volatility model's statistics and risks for many draws at once, two at a time in double precision.
// It mirrors src/models/volatility/divergence.ts operation for operation.

/** Returns the address of this many bytes. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

function byLogarithm(a: f64, b: f64): f64 {
  return 0.5 * (a / b - 1 - Math.log(a / b));
}

function multiplyAdd(one: v128, other: v128, next: v128): v128 {
  return f64x2.add(f64x2.mul(one, other), next);
}

function divergence(a: v128, b: v128): v128 {
  const gap = f64x2.sub(a, b);
  const s = f64x2.div(gap, f64x2.add(a, b));
  const t = f64x2.mul(s, s);
  const square = f64x2.mul(t, t);
  const low = multiplyAdd(t, f64x2(1.0 / 5, 1.0 / 5), f64x2(1.0 / 3, 1.0 / 3));
  const middle = multiplyAdd(t, f64x2(1.0 / 9, 1.0 / 9), f64x2(1.0 / 7, 1.0 / 7));
  const high = multiplyAdd(t, f64x2(1.0 / 13, 1.0 / 13), f64x2(1.0 / 11, 1.0 / 11));
  const series = multiplyAdd(square, multiplyAdd(square, high, middle), low);
  let result = f64x2.mul(s, f64x2.sub(f64x2.div(f64x2.mul(f64x2(0.5, 0.5), gap), b), f64x2.mul(t, series)));
  const far = i64x2.bitmask(f64x2.gt(t, f64x2(0.04, 0.04)));
  if (far & 1) result = f64x2.replace_lane(result, 0, byLogarithm(f64x2.extract_lane(a, 0), f64x2.extract_lane(b, 0)));
  if (far & 2) result = f64x2.replace_lane(result, 1, byLogarithm(f64x2.extract_lane(a, 1), f64x2.extract_lane(b, 1)));
  return result;
}

function pairAt(at: usize, rowBytes: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load32_lane(at + rowBytes, v128.load32_zero(at), 1));
}

/**
 * Writes mass·KL(θ, reference) for `count` rows, rounded up to even, where `thetas` points at the first row's θ.
 * A reference of 0 stands for the θ before it in the row.
 */
export function divergences(out: usize, thetas: usize, rowBytes: usize, count: i32, mass: f64, reference: f64): void {
  for (let row = 0; row < count; row += 2) {
    const at = thetas + row * rowBytes;
    const against = reference > 0 ? f64x2.splat(reference) : pairAt(at - 4, rowBytes);
    v128.store(out + 8 * row, f64x2.mul(f64x2.splat(mass), inline.always(divergence(pairAt(at, rowBytes), against))));
  }
}

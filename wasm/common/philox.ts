// Philox4x32-10 on four counters at once, one in each lane.

function multiplyHigh(multiplier: v128, words: v128): v128 {
  const low = i64x2.extmul_low_i32x4_u(words, multiplier);
  const high = i64x2.extmul_high_i32x4_u(words, multiplier);
  return v128.shuffle<u32>(low, high, 1, 3, 5, 7);
}

/** Stores four vectors from `out`: word 0 of every lane's counter, then word 1, and so on. */
export function philox4(out: usize, firstKey0: u32, firstKey1: u32, c0: v128, c1: v128, c2: v128, c3: v128): void {
  const multiplier0 = i32x4.splat(0xd2511f53);
  const multiplier2 = i32x4.splat(0xcd9e8d57);
  const increment0 = i32x4.splat(0x9e3779b9);
  const increment1 = i32x4.splat(0xbb67ae85);
  let key0 = i32x4.splat(firstKey0);
  let key1 = i32x4.splat(firstKey1);
  let x0 = c0;
  let x1 = c1;
  let x2 = c2;
  let x3 = c3;
  for (let round = 0; round < 10; round++) {
    const next0 = v128.xor(inline.always(multiplyHigh(multiplier2, x2)), v128.xor(x1, key0));
    const next2 = v128.xor(inline.always(multiplyHigh(multiplier0, x0)), v128.xor(x3, key1));
    x1 = i32x4.mul(multiplier2, x2);
    x3 = i32x4.mul(multiplier0, x0);
    x0 = next0;
    x2 = next2;
    key0 = i32x4.add(key0, increment0);
    key1 = i32x4.add(key1, increment1);
  }
  v128.store(out, x0);
  v128.store(out, x1, 16);
  v128.store(out, x2, 32);
  v128.store(out, x3, 48);
}

// Philox4x32-10 on four counters at once, one in each lane.

const roundKeys = memory.data(320, 16);
/** In memory, since V8 would rebuild a literal vector at every use, inside the loop. */
const multipliers = memory.data<u32>([0xd2511f53, 0xcd9e8d57]);

function multiplyHigh(multiplier: v128, words: v128): v128 {
  const low = i64x2.extmul_low_i32x4_u(words, multiplier);
  const high = i64x2.extmul_high_i32x4_u(words, multiplier);
  return v128.shuffle<u32>(low, high, 1, 3, 5, 7);
}

/** Word 0 of every lane's counter, then word 1, and so on. */
function storeWords(out: usize, x0: v128, x1: v128, x2: v128, x3: v128): void {
  v128.store(out, x0);
  v128.store(out, x1, 16);
  v128.store(out, x2, 32);
  v128.store(out, x3, 48);
}

export function philox4(out: usize, firstKey0: u32, firstKey1: u32, c0: v128, c1: v128, c2: v128, c3: v128): void {
  const multiplier0 = v128.load32_splat(multipliers);
  const multiplier2 = v128.load32_splat(multipliers, 4);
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
  storeWords(out, x0, x1, x2, x3);
}

/** The entries of a table of single-precision numbers that four cells, a word apart, pick. */
function entriesAt(cells: usize, table: usize): v128 {
  let found = v128.load32_zero(table + (usize(load<u16>(cells)) << 2));
  found = v128.load32_lane(table + (usize(load<u16>(cells, 4)) << 2), found, 1);
  found = v128.load32_lane(table + (usize(load<u16>(cells, 8)) << 2), found, 2);
  return v128.load32_lane(table + (usize(load<u16>(cells, 12)) << 2), found, 3);
}

/** Writes the entries that the low halves of a vector of words pick, and then those of the high halves. */
function lookUp(to: usize, words: usize, table: usize): void {
  v128.store(to, inline.always(entriesAt(words, table)));
  v128.store(to, inline.always(entriesAt(words + 2, table)), 16);
}

/**
 * The first two rounds' products depend on the position or on the replication alone, so they are not repeated for
 * every pair. Two positions go side by side, since a round must wait for the one before it.
 */
function run(
  looksUp: bool,
  out: usize,
  key0: u32,
  key1: u32,
  replications: v128,
  count: i32,
  table: usize,
  entries: usize,
): void {
  const multiplier0 = v128.load32_splat(multipliers);
  const multiplier2 = v128.load32_splat(multipliers, 4);
  const firstX0 = v128.xor(multiplyHigh(multiplier2, replications), i32x4.splat(key0));
  const firstX1 = v128.xor(i32x4.mul(multiplier2, replications), i32x4.splat(key0 + 0x9e3779b9));
  const secondHigh = v128.xor(multiplyHigh(multiplier0, firstX0), i32x4.splat(key1 + 0xbb67ae85));
  const secondX3 = i32x4.mul(multiplier0, firstX0);
  for (let round: u32 = 2; round < 10; round++) {
    v128.store(roundKeys + 32 * round, i32x4.splat(key0 + round * 0x9e3779b9));
    v128.store(roundKeys + 32 * round, i32x4.splat(key1 + round * 0xbb67ae85), 16);
  }
  let waiting = out;
  for (let position = 0; position < count; position += 2) {
    const firstA = u64(position) * 0xd2511f53;
    const firstB = firstA + 0xd2511f53;
    const secondA = u64(u32(firstA >> 32) ^ key1) * 0xcd9e8d57;
    const secondB = u64(u32(firstB >> 32) ^ key1) * 0xcd9e8d57;
    let a0 = v128.xor(i32x4.splat(u32(secondA >> 32)), firstX1);
    let b0 = v128.xor(i32x4.splat(u32(secondB >> 32)), firstX1);
    let a1 = i32x4.splat(u32(secondA));
    let b1 = i32x4.splat(u32(secondB));
    let a2 = v128.xor(i32x4.splat(u32(firstA)), secondHigh);
    let b2 = v128.xor(i32x4.splat(u32(firstB)), secondHigh);
    let a3 = secondX3;
    let b3 = secondX3;
    for (let keys = roundKeys + 64; keys < roundKeys + 320; keys += 32) {
      if (looksUp && position > 0) {
        inline.always(lookUp(entries + 2 * (waiting - out), waiting, table));
        waiting += 16;
      }
      const nextA0 = v128.xor(inline.always(multiplyHigh(multiplier2, a2)), v128.xor(a1, v128.load(keys)));
      const nextB0 = v128.xor(inline.always(multiplyHigh(multiplier2, b2)), v128.xor(b1, v128.load(keys)));
      a1 = i32x4.mul(multiplier2, a2);
      b1 = i32x4.mul(multiplier2, b2);
      a2 = v128.xor(inline.always(multiplyHigh(multiplier0, a0)), v128.xor(a3, v128.load(keys, 16)));
      b2 = v128.xor(inline.always(multiplyHigh(multiplier0, b0)), v128.xor(b3, v128.load(keys, 16)));
      a3 = i32x4.mul(multiplier0, a0);
      b3 = i32x4.mul(multiplier0, b0);
      a0 = nextA0;
      b0 = nextB0;
    }
    inline.always(storeWords(out + 64 * position, a0, a1, a2, a3));
    inline.always(storeWords(out + 64 * position + 64, b0, b1, b2, b3));
  }
  for (; looksUp && waiting < out + 64 * count; waiting += 16) {
    inline.always(lookUp(entries + 2 * (waiting - out), waiting, table));
  }
}

/** The words at positions 0 to `count − 1` of stream 0, for a replication in each lane; `count` is rounded up to even. */
export function philoxRun(out: usize, key0: u32, key1: u32, replications: v128, count: i32): void {
  inline.always(run(false, out, key0, key1, replications, count, 0, 0));
}

/**
 * The same, and in `entries` what each half of a word picks from a table of 65,536 numbers. Such a table is too large
 * for the first cache, so the look-ups of one pair of positions are spread over the rounds of the next.
 */
export function philoxLookUps(
  out: usize,
  key0: u32,
  key1: u32,
  replications: v128,
  count: i32,
  table: usize,
  entries: usize,
): void {
  inline.always(run(true, out, key0, key1, replications, count, table, entries));
}

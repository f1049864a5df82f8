// Picks the draws in a band of rank keys, eight at a time. src/lcp/gathering.ts is its face.

const CAPACITY = 8192;

export const capacity = CAPACITY;
export const keys = memory.data(2 * CAPACITY + 32, 16);
export const rejectedAt = memory.data(CAPACITY + 16, 16);
export const draws = memory.data(4 * CAPACITY, 16);
export const places = memory.data(2 * CAPACITY, 16);

/**
 * Lists those of `count` draws, from replication `first` on, that no step has rejected and whose keys are from
 * `lowest` to `highest`, each with its key's place above `lowest`. Returns how many there are.
 */
export function pick(first: u32, count: usize, lowest: u16, highest: u16): usize {
  const lows = i16x8.splat(lowest);
  const widths = i16x8.splat(highest - lowest);
  v128.store(rejectedAt + count, i8x16.splat(1));
  let found: usize = 0;
  for (let start: usize = 0; start < count; start += 16) {
    const early = i16x8.le_u(i16x8.sub(v128.load(2 * start, keys), lows), widths);
    const late = i16x8.le_u(i16x8.sub(v128.load(2 * start, keys + 16), lows), widths);
    const alive = i8x16.eq(v128.load(start, rejectedAt), i8x16.splat(0));
    for (let bits = i8x16.bitmask(v128.and(alive, i8x16.narrow_i16x8_s(early, late))); bits; bits &= bits - 1) {
      const row = start + ctz(bits);
      store<u32>(4 * found, first + u32(row), draws);
      store<u16>(2 * found, load<u16>(2 * row, keys) - lowest, places);
      found++;
    }
  }
  return found;
}

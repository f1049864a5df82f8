// Random words in bulk, for a caller that turns them into variates itself.
import { philox4 } from "../volatility/philox";

/** Returns the address of room for `positions`, rounded up to a multiple of four. */
export function allocate(positions: usize): usize {
  return heap.alloc(16 * (positions + 3));
}

/** Writes the words of positions 0 to `count − 1`, in groups of four positions: their first words, their second, … */
export function fillWords(out: usize, key0: u32, key1: u32, replication: u32, stream: u32, count: u32): void {
  for (let position: u32 = 0; position < count; position += 4) {
    const positions = i32x4.add(i32x4.splat(position), i32x4(0, 1, 2, 3));
    philox4(out + 16 * position, key0, key1, positions, i32x4.splat(stream), i32x4.splat(replication), i32x4.splat(0));
  }
}

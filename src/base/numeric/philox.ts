import seedrandom from "seedrandom";

export type PhiloxKey = readonly [number, number];

const FIRST_MULTIPLIER = 0xd2511f53;
const SECOND_MULTIPLIER = 0xcd9e8d57;

export function keyFromSeed(seed: string): PhiloxKey {
  // seedrandom cycles through its seed, so without a terminator "ab" and "abab" would be one seed.
  const generator = seedrandom(`${seed}\0`);
  return [generator.int32() >>> 0, generator.int32() >>> 0];
}

// The double product is within 2^11 of the true one, so with the exact low word removed it rounds to the high word.
function multiplyHigh(multiplier: number, word: number, low: number): number {
  return (((word >>> 0) * multiplier - (low >>> 0)) * 2 ** -32 + 0.5) | 0;
}

/** Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011): writes the counter's four words into `out`. */
export function philox(key: PhiloxKey, c0: number, c1: number, c2: number, c3: number, out: Uint32Array): void {
  let key0 = key[0] | 0;
  let key1 = key[1] | 0;
  let x0 = c0 | 0;
  let x1 = c1 | 0;
  let x2 = c2 | 0;
  let x3 = c3 | 0;
  for (let round = 0; round < 10; round++) {
    const low0 = Math.imul(FIRST_MULTIPLIER, x0);
    const low2 = Math.imul(SECOND_MULTIPLIER, x2);
    const high0 = multiplyHigh(FIRST_MULTIPLIER, x0, low0);
    x0 = multiplyHigh(SECOND_MULTIPLIER, x2, low2) ^ x1 ^ key0;
    x2 = high0 ^ x3 ^ key1;
    x1 = low2;
    x3 = low0;
    key0 = (key0 + 0x9e3779b9) | 0;
    key1 = (key1 + 0xbb67ae85) | 0;
  }
  out[0] = x0;
  out[1] = x1;
  out[2] = x2;
  out[3] = x3;
}

/** The words at one address. Every engine uses this counter, so a replication is the same series on all. */
export function randomWords(
  key: PhiloxKey,
  replication: number,
  position: number,
  stream: number,
  out: Uint32Array,
): void {
  philox(key, position, stream, replication, 0, out);
}

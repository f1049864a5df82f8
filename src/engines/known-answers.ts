import { EngineError } from "../base/errors.js";
import { PHILOX_VECTORS } from "../base/numeric/philox-vectors.js";
import { normalOf, uniformOf } from "../base/numeric/variates.js";
import type { Simulator } from "./backend.js";

const TOLERANCE = 1e-4;

/** Single precision holds 16 bits exactly, but not 32. */
export function halvesOf(words: readonly number[]): number[] {
  return words.flatMap((word) => [word >>> 16, word & 0xffff]);
}

/** Whether a device gives Philox's published words, and the CPU's variates for the most extreme words. */
export async function matchesKnownAnswers(
  prepare: (width: number) => Simulator | Promise<Simulator>,
): Promise<boolean> {
  const expected = PHILOX_VECTORS.map(({ counter, words }) => [
    ...halvesOf(words),
    uniformOf(counter[0]),
    normalOf(counter[0]),
  ]);
  const simulator = await prepare(expected[0].length);
  const answers = await simulator.run({ first: 0, count: expected.length }).finally(() => simulator.release());
  return expected.flat().every((value, index) => Math.abs(answers[index] - value) <= TOLERANCE);
}

export function wrongRandomNumbers(device: string): EngineError {
  return new EngineError(
    `${device} failed the self-test and is not used: its random numbers are wrong. Use --engine cpu`,
  );
}

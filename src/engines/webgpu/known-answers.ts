import { shaders } from "../../generated/shaders-common.js";
import { PHILOX_VECTORS } from "../../numeric/philox-vectors.js";
import { normalOf, uniformOf } from "../../numeric/variates.js";
import { type GpuProgram, wgslConstants } from "./program.js";
import { WebGpuSimulator } from "./simulator.js";

const TOLERANCE = 1e-4;

export function knownAnswersProgram(): GpuProgram {
  const cases = wgslConstants("u32", { CASES: PHILOX_VECTORS.flatMap(({ counter, key }) => [...counter, ...key]) });
  return {
    source: shaders.batch + shaders.random + cases + shaders["known-answers"],
    buffers: [],
    passes: [{ entryPoint: "answer", workgroupSize: 1, workgroups: (count) => [count, 1] }],
  };
}

/** Whether the device gives Philox's published words, and the CPU's variates for the most extreme words. */
export async function givesKnownAnswers(device: GPUDevice): Promise<boolean> {
  const expected = PHILOX_VECTORS.map(({ counter, words }) => [
    ...words.flatMap((word) => [word >>> 16, word & 0xffff]),
    uniformOf(counter[0]),
    normalOf(counter[0]),
  ]);
  const simulator = await WebGpuSimulator.create(device, knownAnswersProgram(), expected[0].length, [0, 0]);
  const answers = await simulator.run({ first: 0, count: expected.length }).finally(() => simulator.release());
  return expected.flat().every((value, index) => Math.abs(answers[index] - value) <= TOLERANCE);
}

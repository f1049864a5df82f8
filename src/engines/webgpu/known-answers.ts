import { PHILOX_VECTORS } from "../../base/numeric/philox-vectors.js";
import { shaders } from "../../generated/shaders-common.js";
import { type GpuProgram, wgslConstants } from "../../models/gpu-program.js";
import { matchesKnownAnswers } from "../known-answers.js";
import { WebGpuSimulator } from "./simulator.js";

export function knownAnswersProgram(): GpuProgram {
  const cases = wgslConstants("u32", { CASES: PHILOX_VECTORS.flatMap(({ counter, key }) => [...counter, ...key]) });
  return {
    source: shaders.batch + shaders.random + cases + shaders["known-answers"],
    buffers: [],
    passes: [{ entryPoint: "answer", workgroupSize: 1, replicationsPerWorkgroup: 1, workgroupsAlongY: 1 }],
  };
}

export function givesKnownAnswers(device: GPUDevice): Promise<boolean> {
  return matchesKnownAnswers((width) =>
    WebGpuSimulator.create(device, { program: knownAnswersProgram(), width, key: [0, 0] }),
  );
}

import type { Backend } from "./backend.js";
import { backendOn, type GpuName } from "./gpu.js";
import { openLocalGpu } from "./local-gpu.js";
import type { EngineSetUp } from "./options.js";

/** A page has no browser to start. */
export const MIN_GPU_SECONDS = 0;

export function autoCandidates(): GpuName[] {
  return ["webgpu", "webgl"];
}

export function openGpuBackend(name: GpuName, _options: EngineSetUp): Promise<Backend> {
  return openLocalGpu(name).then(backendOn);
}

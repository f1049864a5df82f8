import type { Backend } from "./backend.js";
import { backendOn, type GpuName } from "./gpu.js";
import { openLocalGpu } from "./local-gpu.js";

export function autoCandidates(): GpuName[] {
  return ["webgpu", "webgl"];
}

export function openGpuBackend(name: GpuName, _options: { browser?: string }): Promise<Backend> {
  return openLocalGpu(name).then(backendOn);
}

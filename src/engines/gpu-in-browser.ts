import type { Backend } from "./backend.js";
import { type GpuName, openLocalGpu } from "./local-gpu.js";

export function autoCandidates(): GpuName[] {
  return ["webgpu", "webgl"];
}

export function openGpuBackend(name: GpuName, _options: { browser?: string }): Promise<Backend> {
  return openLocalGpu(name);
}

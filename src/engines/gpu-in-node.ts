import { mayHaveGpu } from "../../harness/hardware.js";
import type { Backend } from "./backend.js";
import { backendOn, type GpuName } from "./gpu.js";
import type { EngineSetUp } from "./options.js";
import { openWebGpu } from "./webgpu/backend.js";

/** A browser's start and self-test take a few seconds, in which several cores get through this much work. */
export const MIN_GPU_SECONDS = 10;

export function autoCandidates(): GpuName[] {
  return mayHaveGpu() ? ["webgpu"] : [];
}

export async function openGpuBackend(name: GpuName, options: EngineSetUp): Promise<Backend> {
  // Deno has WebGPU of its own, and needs no browser for it.
  if (name === "webgpu" && !options.browser && globalThis.navigator?.gpu) {
    const local = await openWebGpu().catch(() => undefined);
    if (local) return backendOn(local);
  }
  const { openInBrowser } = await import("../../harness/backend.js");
  return openInBrowser(name, options);
}

import { mayHaveGpu } from "../../harness/hardware.js";
import type { Backend } from "./backend.js";
import { backendOn, type GpuName } from "./gpu.js";
import { openWebGpu } from "./webgpu/backend.js";

export function autoCandidates(): GpuName[] {
  return mayHaveGpu() ? ["webgpu"] : [];
}

export async function openGpuBackend(name: GpuName, options: { browser?: string }): Promise<Backend> {
  // Deno has WebGPU of its own, and needs no browser for it.
  if (name === "webgpu" && !options.browser && globalThis.navigator?.gpu) {
    const local = await openWebGpu().catch(() => undefined);
    if (local) return backendOn(local);
  }
  const { openInBrowser } = await import("../../harness/backend.js");
  return openInBrowser(name, options.browser);
}

import type { Gpu, GpuName } from "./gpu.js";
import { openWebGl } from "./webgl/backend.js";
import { openWebGpu } from "./webgpu/backend.js";

/** Opens a GPU engine in this very page or worker. */
export async function openLocalGpu(name: GpuName): Promise<Gpu> {
  return name === "webgpu" ? openWebGpu() : openWebGl();
}

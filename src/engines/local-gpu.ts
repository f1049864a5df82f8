import type { Backend } from "./backend.js";
import { openWebGl } from "./webgl/backend.js";
import { openWebGpu } from "./webgpu/backend.js";

export type GpuName = "webgpu" | "webgl";

/** Opens a GPU engine in this very page or worker. */
export async function openLocalGpu(name: GpuName): Promise<Backend> {
  return name === "webgpu" ? openWebGpu() : openWebGl();
}

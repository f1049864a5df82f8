import { EngineError } from "../errors.js";
import type { Backend } from "./backend.js";
import { openWebGpu } from "./webgpu/backend.js";

export type GpuName = "webgpu" | "webgl";

/** Opens a GPU engine in this very page or worker. */
export async function openLocalGpu(name: GpuName): Promise<Backend> {
  if (name === "webgpu") return openWebGpu();
  throw new EngineError("this build has no webgl engine", { absent: true });
}

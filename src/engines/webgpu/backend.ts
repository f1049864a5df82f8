import { EngineError, InputError } from "../../base/errors.js";
import { layoutOf } from "../../models/model.js";
import { type Backend, namesSoftwareAdapter } from "../backend.js";
import { wrongRandomNumbers } from "../known-answers.js";
import { givesKnownAnswers } from "./known-answers.js";
import { WebGpuSimulator } from "./simulator.js";

const HOW_TO_GET_IT =
  "use a current Chrome, Edge, Firefox or Safari with an up-to-date GPU driver (Vulkan on Linux), or --engine cpu";

async function requestDevice(): Promise<{ device: GPUDevice; info: GPUAdapterInfo }> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) throw new EngineError(`this browser has no WebGPU: ${HOW_TO_GET_IT}`, { absent: true });
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new EngineError(`the browser offers no WebGPU adapter: ${HOW_TO_GET_IT}`, { absent: true });
  // No limit is raised: what runs here runs on every device.
  return { device: await adapter.requestDevice(), info: adapter.info };
}

/** Opens a device of its own, unless it is given one. */
export async function openWebGpu(given?: GPUDevice): Promise<Backend> {
  const { device, info } = given ? { device: given, info: given.adapterInfo } : await requestDevice();
  // Deno gives the vendor as a bare number.
  const words = [info?.vendor, info?.architecture, info?.description].filter((word) => /\D/.test(word ?? ""));
  const name = words.join(" ") || "unnamed adapter";
  const software = Boolean(info?.isFallbackAdapter) || namesSoftwareAdapter(name);
  const close = async () => {
    if (!given) device.destroy();
  };
  if (!(await givesKnownAnswers(device))) {
    await close();
    throw wrongRandomNumbers(name);
  }
  return {
    name: "webgpu",
    device: software ? `${name} (software)` : name,
    software,
    async prepare(job) {
      const { model, settings, key } = job;
      if (!model.kernels) throw new InputError(`${model.name} has no GPU kernels: use --engine cpu`, "engine");
      return WebGpuSimulator.create(
        device,
        model.kernels.webgpu(settings, job.resampled),
        layoutOf(job).columns.length,
        key,
      );
    },
    close,
  };
}

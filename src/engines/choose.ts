import { autoCandidates, openGpuBackend } from "#gpu";
import { EngineError, InputError, messageOf } from "../base/errors.js";
import type { Backend, Job, Simulator } from "./backend.js";
import { openCpu } from "./cpu/backend.js";
import { backendOn } from "./gpu.js";
import type { EngineOptions } from "./options.js";
import { compareWithCpu, hasFailed } from "./self-test.js";
import { openWebGpu } from "./webgpu/backend.js";

const TRIAL_SECONDS = 0.15;

/** Opens the engine that the options name, even on a software adapter. */
export async function openNamed(name: Backend["name"], options: EngineOptions): Promise<Backend> {
  if (name === "cpu") return openCpu(options.threads);
  if (options.device) return backendOn(await openWebGpu(options.device as GPUDevice));
  return openGpuBackend(name, options);
}

/**
 * Draws a second, at about the batch size that a run would settle on: a GPU's small batches time only its latency.
 * Failed draws do not count, since the CPU would have to redo them.
 */
async function trialRate(simulator: Simulator): Promise<number> {
  const { lanes, largestBatch, targetSeconds } = simulator.pacing;
  for (let count = Math.min(4, largestBatch); ; count = Math.min(4 * count, largestBatch)) {
    const began = performance.now();
    const batches = await Promise.all(Array.from({ length: lanes }, () => simulator.run({ first: 0, count })));
    const seconds = (performance.now() - began) / 1000;
    if (seconds <= Math.max(TRIAL_SECONDS, targetSeconds) && count < largestBatch) continue;
    const width = batches[0].length / count;
    let usable = 0;
    for (let row = 0; row < count; row++) if (!hasFailed(batches[0], row * width, width)) usable++;
    return (lanes * usable) / seconds;
  }
}

async function withSimulator<Result>(backend: Backend, job: Job, use: (simulator: Simulator) => Promise<Result>) {
  const simulator = await backend.prepare(job);
  return use(simulator).finally(() => simulator.release());
}

/** WebGPU hardware is taken on trust to be fast; WebGL has to beat the CPU in a short trial. */
async function isWorthUsing(gpu: Backend, job: Job, options: EngineOptions): Promise<boolean> {
  if (gpu.software) return false;
  const gpuRate = await withSimulator(gpu, job, async (simulator) => {
    await compareWithCpu(gpu, simulator, job);
    return gpu.name === "webgl" ? trialRate(simulator) : undefined;
  });
  if (gpuRate === undefined) return true;
  const cpu = openCpu(options.threads);
  return gpuRate > (await withSimulator(cpu, job, trialRate).finally(() => cpu.close()));
}

/** What `auto` takes for a job: a hardware GPU that passes its self-test, or else the CPU. */
export async function openBest(job: Job, options: EngineOptions, warn: (warning: string) => void): Promise<Backend> {
  for (const name of autoCandidates()) {
    if (!job.model.kernels?.[name]) continue;
    const gpu = await openGpuBackend(name, options).catch((error) => {
      if (error instanceof InputError) throw error;
      if (!(error instanceof EngineError && error.absent)) warn(messageOf(error));
    });
    if (!gpu) continue;
    try {
      if (await isWorthUsing(gpu, job, options)) return gpu;
    } catch (error) {
      // An InputError only says that this engine does not take these settings.
      if (!(error instanceof InputError)) warn(messageOf(error));
    }
    await gpu.close();
  }
  return openCpu(options.threads);
}

import { autoCandidates, openGpuBackend } from "#platform";
import { EngineError, InputError, messageOf } from "../errors.js";
import type { Backend, Job, Simulator } from "./backend.js";
import { openCpu } from "./cpu/backend.js";
import type { EngineOptions } from "./options.js";
import { compareWithCpu } from "./self-test.js";
import { openWebGpu } from "./webgpu/backend.js";

const TRIAL_SECONDS = 0.15;

/** Opens the engine that the options name, even on a software adapter. */
export async function openNamed(name: Backend["name"], options: EngineOptions): Promise<Backend> {
  if (name === "cpu") return openCpu(options.threads);
  if (options.device) return openWebGpu(options.device as GPUDevice);
  return openGpuBackend(name, options);
}

/** Replications a second, once a round of batches is long enough to time. */
async function trialRate(simulator: Simulator): Promise<number> {
  const { lanes, largestBatch } = simulator.pacing;
  for (let count = 4; ; count = Math.min(4 * count, largestBatch)) {
    const began = performance.now();
    await Promise.all(Array.from({ length: lanes }, () => simulator.run({ first: 0, count })));
    const seconds = (performance.now() - began) / 1000;
    if (seconds > TRIAL_SECONDS || count === largestBatch) return (lanes * count) / seconds;
  }
}

async function withSimulator<Result>(backend: Backend, job: Job, use: (simulator: Simulator) => Promise<Result>) {
  const simulator = await backend.prepare(job);
  return use(simulator).finally(() => simulator.release());
}

/** WebGPU hardware is taken on trust to be fast; WebGL has to beat the CPU in a short trial. */
async function isWorthUsing(gpu: Backend, job: Job, options: EngineOptions): Promise<boolean> {
  if (gpu.software) return false;
  await withSimulator(gpu, job, (simulator) => compareWithCpu(gpu, simulator, job));
  if (gpu.name === "webgpu") return true;
  const gpuRate = await withSimulator(gpu, job, trialRate);
  const cpu = openCpu(options.threads);
  return gpuRate > (await withSimulator(cpu, job, trialRate).finally(() => cpu.close()));
}

/** What `auto` takes for a job: a hardware GPU that passes its self-test, or else the CPU. */
export async function openBest(job: Job, options: EngineOptions, warn: (warning: string) => void): Promise<Backend> {
  for (const name of autoCandidates()) {
    const gpu = await openGpuBackend(name, options).catch((error) => {
      if (!(error instanceof EngineError)) throw error;
      if (!error.absent) warn(error.message);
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

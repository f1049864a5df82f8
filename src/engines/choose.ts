import { autoCandidates, openGpuBackend } from "#gpu";
import { EngineError, InputError, messageOf } from "../base/errors.js";
import type { Backend, Job } from "./backend.js";
import { openCpu } from "./cpu/backend.js";
import { backendOn, gpuJobOf } from "./gpu.js";
import type { EngineSetUp } from "./options.js";
import { openWebGpu } from "./webgpu/backend.js";

/** The way out that most errors offer, which is none for someone who requires a GPU. */
const USE_THE_CPU = /[,:;.]?( or)? [Uu]se --engine cpu.*$/;

function noHardware(reason: string): EngineError {
  const cause = reason.replace(USE_THE_CPU, "");
  return new EngineError(`--require-hardware is not met: ${cause}. "critval doctor" says how to reach a GPU`);
}

/**
 * Opens the engine that the options name: even on a software adapter, unless they require hardware. A `job` that the
 * engine does not take is refused before any browser starts.
 */
export async function openNamed(name: Backend["name"], options: EngineSetUp, job?: Job): Promise<Backend> {
  if (name === "cpu") return openCpu(options);
  if (job) gpuJobOf(name, job);
  const backend = options.device
    ? backendOn(await openWebGpu(options.device as GPUDevice))
    : await openGpuBackend(name, options);
  if (!(backend.software && options.requireHardware)) return backend;
  await backend.close();
  throw noHardware(`${name} reaches only ${backend.device}`);
}

export interface Trial {
  /** Makes a GPU ready for the job, and throws if it fails its self-test. */
  adopt(gpu: Backend): Promise<void>;
  warn(warning: string): void;
}

/** What `auto` takes for a job that is worth a GPU: the first in hardware that passes its trial, if any does. */
export async function findGpu(job: Job, options: EngineSetUp, trial: Trial): Promise<Backend | undefined> {
  let reason = job.model.kernels ? "this machine shows no GPU" : `${job.model.name} has no GPU kernels`;
  for (const name of autoCandidates().filter((candidate) => job.model.kernels?.[candidate])) {
    let gpu: Backend | undefined;
    try {
      gpuJobOf(name, job);
      gpu = await openGpuBackend(name, { ...options, requireHardware: true });
      if (gpu.software) throw new EngineError(`${name} reaches only ${gpu.device}`, { absent: true });
      await trial.adopt(gpu);
      return gpu;
    } catch (error) {
      await gpu?.close();
      options.signal?.throwIfAborted();
      // Any other InputError says only that this engine does not take these settings.
      if (error instanceof InputError && error.option === "browser") throw error;
      reason = messageOf(error);
      const expected =
        error instanceof InputError ? error.option !== "model" : error instanceof EngineError && error.absent;
      if (!expected) trial.warn(`--engine auto passed over ${name}: ${reason}`);
    }
  }
  if (options.requireHardware) throw noHardware(reason);
  return undefined;
}

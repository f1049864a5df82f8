// Runs in the headless page: one backend and its current job, driven from Node.

import { DeviceLostError, messageOf, type PackedError, packError } from "../src/base/errors.js";
import type { Backend, BackendInfo, Job, Range, Simulator } from "../src/engines/backend.js";
import { type GpuName, openLocalGpu } from "../src/engines/local-gpu.js";
import { modelNamed } from "../src/models/index.js";

let backend: Backend;
let simulator: Simulator;

const calls = {
  async open(name: GpuName): Promise<BackendInfo> {
    backend = await openLocalGpu(name);
    return { name, device: backend.device, software: backend.software };
  },
  async prepare(job: Omit<Job, "model">) {
    simulator = await backend.prepare({ ...job, model: modelNamed(job.settings.name) });
    return simulator.pacing;
  },
  async run(range: Range, delivery: number) {
    const body = await (simulator.runToBlob?.(range) ??
      simulator.run(range).then((rows) => new Blob([rows as Float32Array<ArrayBuffer>])));
    await fetch(String(delivery), { method: "POST", body }).catch((error) => {
      throw new DeviceLostError(messageOf(error));
    });
  },
  activity: async () => simulator.activity?.(),
  release: () => simulator.release(),
};

export type RunnerCalls = typeof calls;

declare global {
  function callRunner(name: keyof RunnerCalls, args: unknown[]): Promise<{ result?: unknown; error?: PackedError }>;
}

globalThis.callRunner = (name, args) =>
  (calls[name] as (...given: unknown[]) => Promise<unknown>)(...args).then(
    (result) => ({ result }),
    (error) => ({ error: packError(error) }),
  );

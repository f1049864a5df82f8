// Runs in the headless page: one device and its current program, driven from Node. It knows no model.

import { DeviceLostError, messageOf, type PackedError, packError } from "../src/base/errors.js";
import type { Range, Simulator } from "../src/engines/backend.js";
import type { Gpu, GpuJob, GpuName } from "../src/engines/gpu.js";
import { openLocalGpu } from "../src/engines/local-gpu.js";
import { fromWire, type toWire } from "./wire.js";

let gpu: Gpu;
let simulator: Simulator;

const calls = {
  async open(name: GpuName) {
    gpu = await openLocalGpu(name);
    return { name, device: gpu.device, software: gpu.software };
  },
  async load(job: ReturnType<typeof toWire>) {
    simulator = await gpu.load(fromWire(job) as GpuJob);
    return simulator.pacing;
  },
  async run(range: Range, delivery: number) {
    const body = await (simulator.runToBlob?.(range) ??
      simulator.run(range).then((rows) => new Blob([rows as Float32Array<ArrayBuffer>])));
    await fetch(String(delivery), { method: "POST", body }).catch((error) => {
      throw new DeviceLostError(messageOf(error));
    });
    return simulator.idealBatch?.();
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

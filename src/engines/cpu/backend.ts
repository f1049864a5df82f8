import { processorName } from "#platform";
import type { Backend } from "../backend.js";
import { costOf } from "../cost.js";
import type { EngineSetUp } from "../options.js";
import { Pool, threadsFor } from "./pool.js";
import { simulateTask } from "./tasks.js";

const BATCH_SECONDS = 0.04;
/** Longer work on the calling thread would keep a signal waiting. */
const MAX_BLOCKING_SECONDS = 0.05;

export function openCpu(options: EngineSetUp = {}): Backend {
  const threads = threadsFor(options);
  const pool = new Pool(threads, { interruptible: true });
  // A second batch waits at each worker, so that none idles while the main thread takes results in.
  const lanesPerThread = threads === 1 ? 1 : 2;
  const pacing = {
    lanes: lanesPerThread * threads,
    largestBatch: 100_000,
    targetSeconds: lanesPerThread * BATCH_SECONDS,
  };
  return {
    name: "cpu",
    device: `${processorName()}, ${threads} ${threads === 1 ? "thread" : "threads"}`,
    software: false,
    async prepare(job) {
      const { model, settings, key, resampled } = job;
      const isBrief = threads === 1 && costOf(job) * (options.batchSize ?? 1) < MAX_BLOCKING_SECONDS;
      if (isBrief || !pool.hasWorkers || (model.own && !model.own.url)) {
        const sample = model.sampler(settings, key, resampled);
        const here = new Pool(1);
        return {
          pacing: { ...pacing, lanes: 1, targetSeconds: BATCH_SECONDS },
          run: ({ first, count }) => here.run({ name: "sample", run: sample }, first, count),
          release: async () => {},
        };
      }
      await pool.runOnEach(simulateTask, job, { first: 0, count: 0 });
      return { pacing, run: (range) => pool.run(simulateTask, undefined, range), release: async () => {} };
    },
    close: async () => pool.close(),
  };
}

import { processorName } from "#platform";
import type { Backend } from "../backend.js";
import { Pool } from "./pool.js";
import { simulateTask } from "./tasks.js";

const BATCH_SECONDS = 0.04;

export function openCpu(threads?: number): Backend {
  const pool = new Pool(threads);
  // A second batch waits at each worker, so that none idles while the main thread takes results in.
  const lanesPerThread = pool.threads === 1 ? 1 : 2;
  return {
    name: "cpu",
    device: `${processorName()}, ${pool.threads} ${pool.threads === 1 ? "thread" : "threads"}`,
    software: false,
    async prepare(job) {
      await Promise.all(
        Array.from({ length: pool.threads }, () => pool.run(simulateTask, job, { first: 0, count: 0 })),
      );
      return {
        pacing: {
          lanes: lanesPerThread * pool.threads,
          largestBatch: 100_000,
          targetSeconds: lanesPerThread * BATCH_SECONDS,
        },
        run: (range) => pool.run(simulateTask, job, range),
        release: async () => {},
      };
    },
    close: async () => pool.close(),
  };
}

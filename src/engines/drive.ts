import { unlessAborted } from "../base/progress.js";
import type { Range, Simulator } from "./backend.js";
import type { BatchQueue } from "./batches.js";

export interface DriveOptions {
  /** The size to start from, which is updated as it is tuned. */
  batch: { size: number; fixed: boolean };
  /** Sees a batch's rows before anyone else, and may change them. */
  mend?(range: Range, rows: Float32Array): Promise<void>;
  onBatch(): void;
  signal?: AbortSignal;
}

/** A watchdog resets a GPU that is busy too long, so batches start small and grow no faster than this. */
const GROWTH = 8;

/** Keeps every lane of a simulator busy until the queue is empty. After a failure, lost batches are back in the queue. */
export async function drive(simulator: Simulator, queue: BatchQueue, options: DriveOptions): Promise<void> {
  const { lanes, largestBatch, smallestBatch = 1, targetSeconds } = simulator.pacing;
  const { batch: tuning, signal } = options;
  const failures: unknown[] = [];

  function nextSize(): number {
    const ideal = simulator.idealBatch?.();
    // Not even a fixed size may bring a submit near the watchdog.
    if (tuning.fixed) return Math.min(tuning.size, largestBatch, 2 * (ideal ?? tuning.size));
    tuning.size = Math.min(ideal ?? tuning.size, largestBatch);
    // Near the end, smaller batches let all lanes finish together.
    const fairShare = Math.max(Math.ceil(queue.untaken / lanes), Math.ceil(tuning.size / 8));
    return Math.min(tuning.size, fairShare);
  }

  function retune(count: number, seconds: number): void {
    const ideal = Math.max(smallestBatch, Math.floor((count * targetSeconds) / Math.max(seconds, 1e-4)));
    if (seconds < targetSeconds) tuning.size = Math.max(tuning.size, Math.min(ideal, GROWTH * count));
    // A short last piece that waited behind full batches says nothing about the size.
    else if (2 * count >= Math.min(tuning.size, largestBatch)) tuning.size = ideal;
  }

  async function runLane(): Promise<void> {
    while (failures.length === 0) {
      signal?.throwIfAborted();
      const batch = queue.take(nextSize());
      if (!batch) return;
      const began = performance.now();
      const running = simulator.run({ first: batch.first, count: batch.count });
      const rows = await unlessAborted(running, signal).catch((error) => {
        queue.giveBack(batch);
        throw error;
      });
      if (!tuning.fixed) retune(batch.count, (performance.now() - began) / 1000);
      if (options.mend) await unlessAborted(options.mend(batch, rows), signal);
      await queue.finish(batch, rows);
      options.onBatch();
    }
  }

  await Promise.all(Array.from({ length: lanes }, () => runLane().catch((error) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
}

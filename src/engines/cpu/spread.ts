import { type RunControl, trackProgress, unlessAborted } from "../../base/progress.js";
import { Pool, threadsFor } from "./pool.js";

const CHUNK_SECONDS = 0.1;

export interface SpreadControl extends RunControl {
  threads?: number;
}

/**
 * Works through items 0 to `count − 1` on all cores, in chunks sized so that progress shows and an abort is prompt.
 * `work` returns one result for each item from `start` to `end − 1`, and the results come back in order.
 */
export async function spreadOverCores<Result>(
  count: number,
  unit: string,
  control: SpreadControl,
  work: (pool: Pool, start: number, end: number) => Promise<Result[]>,
): Promise<Result[]> {
  const pool = new Pool(threadsFor(control), { interruptible: Boolean(control.signal) });
  const report = trackProgress(unit, count, control);
  const chunks: Result[][] = [];
  let [taken, done] = [0, 0];

  async function runLane(): Promise<void> {
    for (let size = 1; taken < count; ) {
      control.signal?.throwIfAborted();
      const [start, end] = [taken, Math.min(taken + size, count)];
      const place = chunks.push([]) - 1;
      taken = end;
      const began = performance.now();
      chunks[place] = await unlessAborted(work(pool, start, end), control.signal);
      size = performance.now() - began < 1000 * CHUNK_SECONDS ? 2 * size : Math.ceil(size / 2);
      done += end - start;
      report(done);
    }
  }

  report(0);
  await Promise.all(Array.from({ length: pool.threads }, runLane)).finally(() => pool.close());
  return chunks.flat();
}

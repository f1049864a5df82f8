import type { Observations } from "../data/series.js";
import { Pool } from "../engines/cpu/pool.js";
import { type RunControl, trackProgress, unlessAborted } from "../progress.js";
import { historyNeeded, type LookedBack, type Test } from "./look-back.js";

const CHUNK_SECONDS = 0.1;

export function sliceOf(observations: Observations, start: number, end: number): Observations {
  const { dates, rows, columns } = observations;
  return {
    ...observations,
    dates: dates?.slice(start, end),
    rows: Array.prototype.slice.call(rows, start, end),
    columns: columns.map((column) => column.slice(start, end)),
  };
}

/** Looks back from each of the rising `indices`, on all cores. Every date is worked out from nothing but its past. */
export async function rollOver(
  test: Test,
  observations: Observations,
  indices: number[],
  options: RunControl & { threads?: number },
): Promise<LookedBack[]> {
  const pool = new Pool(options.threads);
  const history = Math.max(...historyNeeded(test));
  const report = trackProgress("dates", indices.length, options);
  const chunks: LookedBack[][] = [];
  let [taken, done] = [0, 0];

  async function runLane(): Promise<void> {
    for (let size = 1; taken < indices.length; ) {
      options.signal?.throwIfAborted();
      const chunk = indices.slice(taken, taken + size);
      const place = chunks.push([]) - 1;
      taken += chunk.length;
      const start = Math.max(0, chunk[0] + 1 - history);
      const past = sliceOf(observations, start, chunk[chunk.length - 1] + 1);
      const shifted = chunk.map((index) => index - start);
      const began = performance.now();
      chunks[place] = await unlessAborted(pool.run("lookBackAtEach", test, past, shifted), options.signal);
      size = performance.now() - began < 1000 * CHUNK_SECONDS ? 2 * size : Math.ceil(size / 2);
      done += chunk.length;
      report(done);
    }
  }

  await Promise.all(Array.from({ length: pool.threads }, runLane)).finally(() => pool.close());
  return chunks.flat();
}

/** Each warning once, with the dates on which it arose. */
export function gatherWarnings(found: LookedBack[]): string[] {
  const datesOf = new Map<string, string[]>();
  for (const { result, warnings } of found) {
    for (const warning of warnings) (datesOf.get(warning) ?? datesOf.set(warning, []).get(warning))?.push(result.date);
  }
  return Array.from(datesOf, ([warning, dates]) =>
    dates.length === 1
      ? `At ${dates[0]}: ${warning}`
      : `At ${dates.length} dates from ${dates[0]} to ${dates.at(-1)}: ${warning}`,
  );
}

// With hundreds of assets, one pass over the data takes seconds. These loops report progress and let a signal through.
import { type Columns, combine, dot } from "../../base/numeric/columns.js";
import { pauser } from "../../base/pause.js";
import { type RunControl, trackProgress } from "../../base/progress.js";

const MAX_SILENCE_MS = 500;

/**
 * Two controls for one listener. `detail` is for the steps within what `main` counts, and is heard only once nothing
 * has been reported for a while.
 */
export function withDetail({ signal, onProgress }: RunControl): { main: RunControl; detail: RunControl } {
  let reportedAt = performance.now();
  const report: RunControl["onProgress"] = (progress) => {
    reportedAt = performance.now();
    onProgress?.(progress);
  };
  const isDue = () => performance.now() - reportedAt > MAX_SILENCE_MS;
  return { main: { signal, onProgress: report }, detail: { signal, onProgress: (now) => isDue() && report(now) } };
}

/** Returns a function to await with the count done so far. */
export function pacer(unit: string, total: number, control: RunControl): (done: number) => Promise<void> {
  const [report, pause] = [trackProgress(unit, total, control), pauser(control.signal)];
  return (done) => {
    report(done);
    return pause();
  };
}

export async function mapPaced<Item, Result>(
  items: Item[],
  unit: string,
  control: RunControl,
  compute: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const pace = pacer(unit, items.length, control);
  const results: Result[] = [];
  for (const item of items) await pace(results.push(compute(item, results.length)));
  return results;
}

/** The matrix times every observation. */
export function transformPaced(matrix: number[][], columns: Columns, control: RunControl): Promise<Columns> {
  return mapPaced(matrix, "series transformed", control, (row) => combine(columns, row));
}

/** The mean of x xᵀ. */
export async function secondMomentsPaced(columns: Columns, control: RunControl): Promise<number[][]> {
  const rowOf = (a: Float64Array, i: number) => columns.slice(0, i + 1).map((b) => dot(a, b) / a.length);
  const lower = await mapPaced(columns, "rows of moments", control, rowOf);
  return lower.map((_, i) => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)]));
}

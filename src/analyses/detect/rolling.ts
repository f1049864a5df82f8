import { refuseUnlessFits } from "../../base/memory.js";
import { counted } from "../../base/wording.js";
import { type Observations, sliceOf } from "../../data/series.js";
import type { Pool } from "../../engines/cpu/pool.js";
import { type SpreadControl, spreadOverCores } from "../../engines/cpu/spread.js";
import type { Hypothesis } from "../../models/model.js";
import { compact } from "./compact.js";
import { historyNeeded, type LookedBack, type Test } from "./look-back.js";
import { rollingHistory, rollingTask } from "./result.js";
import type { Schedule } from "./table-for.js";

/** What a worker needs for the rising `indices`: so many observations up to the first, and so many after the last. */
export function excerptFor(observations: Observations, indices: number[], history: number, future = 0) {
  const start = Math.max(0, indices[0] + 1 - history);
  const excerpt = sliceOf(observations, start, indices[indices.length - 1] + 1 + future);
  return [excerpt, indices.map((index) => index - start)] as const;
}

/** The indices from `first` to `last`, in steps of `every`. */
export function indicesFrom(first: number, last: number, every = 1): number[] {
  return Array.from({ length: Math.floor((last - first) / every) + 1 }, (_, index) => first + every * index);
}

/** A rolling run keeps every date's result: its own fields, and up to two matrices over the series. */
export function checkRoomToRoll({ rows, columns }: Observations): void {
  const bytes = rows.length * (600 + 16 * columns.length * (columns.length + 6));
  const what = `--rolling over ${counted(rows.length, "date")}`;
  refuseUnlessFits(bytes, what, "run it in parts with --from and --to", "rolling");
}

/** The first date that has the history for the first step. */
export function firstTestable(hypothesis: Hypothesis): number {
  return historyNeeded(hypothesis)[1] - 1;
}

/** Spreads the rising `indices` over all cores, each with the test that applies at it, and gives a result for each. */
export function spreadOverSchedule<Result>(
  schedule: { test: Test; from: number }[],
  indices: number[],
  control: SpreadControl,
  work: (pool: Pool, test: Test, indices: number[]) => Promise<Result[]>,
): Promise<Result[]> {
  return spreadOverCores(indices.length, "dates", control, async (pool, start, end) => {
    const chunk = indices.slice(start, end);
    const parts: Result[][] = [];
    for (const [at, { test, from }] of schedule.entries()) {
      const until = schedule[at + 1]?.from ?? Number.POSITIVE_INFINITY;
      const own = chunk.filter((index) => index >= from && index < until);
      if (own.length > 0) parts.push(await work(pool, test, own));
    }
    return parts.flat();
  });
}

/** Looks back from every date that has the history, each from nothing but its past. */
export function rollOver(schedule: Schedule, observations: Observations, control: SpreadControl) {
  const [{ test: first }] = schedule;
  const indices = indicesFrom(firstTestable(first), observations.rows.length - 1);
  const history = rollingHistory(first);
  return spreadOverSchedule(schedule, indices, control, async (pool, test, own) => {
    const [excerpt, places] = excerptFor(observations, own, history);
    return compact(await pool.run(rollingTask, test, excerpt, places), excerpt.dates);
  });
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

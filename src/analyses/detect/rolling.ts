import { refuseUnlessFits } from "../../base/memory.js";
import { counted } from "../../base/wording.js";
import { type Observations, sliceOf } from "../../data/series.js";
import { type SpreadControl, spreadOverCores } from "../../engines/cpu/spread.js";
import { historyNeeded, type LookedBack, lookBackTask, type Test } from "./look-back.js";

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
  const bytes = rows.length * (500 + 16 * columns.length * (columns.length + 6));
  const what = `--rolling over ${counted(rows.length, "date")}`;
  refuseUnlessFits(bytes, what, "run it in parts with --from and --to", "rolling");
}

/** Looks back from each of the rising `indices`, on all cores. Every date is worked out from nothing but its past. */
export function rollOver(
  test: Test,
  observations: Observations,
  indices: number[],
  control: SpreadControl,
): Promise<LookedBack[]> {
  const history = Math.max(...historyNeeded(test));
  return spreadOverCores(indices.length, "dates", control, (pool, start, end) =>
    pool.run(lookBackTask, test, ...excerptFor(observations, indices.slice(start, end), history)),
  );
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

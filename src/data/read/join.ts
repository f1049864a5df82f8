import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { counted, listed } from "../../base/wording.js";
import { DAY_MS } from "../calendar.js";
import { rowsWithin } from "../cut.js";
import type { Series } from "../series.js";
import type { Entry } from "./catalogue.js";

import { placeIn, range } from "./grid.js";
import { checkLimit } from "./limits.js";
import { inFile, type Reading } from "./reading.js";
import { distinctSorted } from "./stamps.js";
import type { DataTable } from "./table.js";
import { readValues, rowsOf } from "./values.js";

/** To lose more than this share of the rows that have some value is worth a warning. */
const LARGE_LOSS = 0.1;

export interface DroppedRow {
  /** Its date, or its number or line where it has none. */
  at: string;
  reason: "missing value" | "repeated date" | "no date";
}

/** The dates of all tables together. */
interface Timeline {
  stamps: Float64Array;
  dates?: string[];
  label(index: number): string;
}

function isoDates(stamps: Float64Array): string[] {
  const length = stamps.every((stamp) => stamp % DAY_MS === 0) ? 10 : stamps.some((stamp) => stamp % 1000) ? 23 : 19;
  return Array.from(stamps, (stamp) => new Date(stamp).toISOString().slice(0, length));
}

function timelineOf(tables: DataTable[]): Timeline {
  const all = new Float64Array(tables.reduce((sum, { stamps }) => sum + stamps.length, 0));
  tables.reduce((at, { stamps }) => {
    all.set(stamps, at);
    return at + stamps.length;
  }, 0);
  const stamps = distinctSorted(all);
  const dates = tables[0].isDated ? isoDates(stamps) : undefined;
  return { stamps, dates, label: (index) => dates?.[index] ?? `row ${index + 1}` };
}

function indexOf(sorted: Float64Array, stamp: number, near: number): number {
  if (sorted[near + 1] === stamp) return near + 1;
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < stamp) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lays an entry's values along the timeline, and adds the rows that repeat a date to `repeats`. */
function alongTimeline(entry: Entry, numbers: Float64Array, timeline: Timeline, repeats: Map<number, number>) {
  const { table, places, name } = entry;
  const { duplicates = "error" } = table.reading.options;
  const rows = rowsOf(entry);
  const column = new Float64Array(timeline.stamps.length).fill(Number.NaN);
  const sources = new Int32Array(column.length).fill(-1);
  let at = -1;
  for (let index = 0; index < numbers.length; index++) {
    at = indexOf(timeline.stamps, table.stamps[places ? places[index] : index], at);
    const value = numbers[index];
    if (sources[at] >= 0) repeats.set(rows[index], at);
    const isFirst = Number.isNaN(column[at]);
    if (!isFirst && (Number.isNaN(value) || value === column[at] || duplicates === "first")) continue;
    if (!isFirst && duplicates === "error") {
      const both = `${column[at]} on ${placeIn(table.grid, sources[at])} and ${value} on ${placeIn(table.grid, rows[index])}`;
      const cure =
        "keep one with --duplicates first or --duplicates last, or name a column that parts them with --key-column";
      throw new InputError(
        `${timeline.label(at)} is given twice, and ${quote(name)} is ${both}: ${cure}`,
        "duplicates",
      );
    }
    column[at] = value;
    sources[at] = rows[index];
  }
  return column;
}

function carryForward(columns: Float64Array[], { notes }: Reading): void {
  let filled = 0;
  for (const column of columns) {
    for (let at = 1; at < column.length; at++) {
      if (!Number.isNaN(column[at]) || Number.isNaN(column[at - 1])) continue;
      column[at] = column[at - 1];
      filled++;
    }
  }
  if (filled > 0) notes.push(`Filled ${counted(filled, "missing value")} with the one before (--gaps previous).`);
}

function reportGaps(
  names: string[],
  columns: Float64Array[],
  gaps: number[],
  kept: number,
  timeline: Timeline,
  reading: Reading,
): void {
  const lacks = (column: Float64Array, at: number) => Number.isNaN(column[at]);
  if (reading.options.gaps === "error") {
    const name = names[columns.findIndex((column) => lacks(column, gaps[0]))];
    const place = `${timeline.dates ? "on" : "in"} ${timeline.label(gaps[0])}`;
    throw new InputError(`${quote(name)} has no value ${place}: give --gaps drop or --gaps previous`, "gaps");
  }
  const partial = gaps.filter((at) => !columns.every((column) => lacks(column, at)));
  const culprits = listed(
    names
      .map((name, index) => ({ name, count: partial.filter((at) => lacks(columns[index], at)).length }))
      .filter(({ count }) => count > 0)
      .sort((one, other) => other.count - one.count)
      .map(({ name, count }) => `${quote(name)} lacks ${count.toLocaleString("en-US")}`),
  );
  if (kept === 0 && partial.length === 0)
    throw new InputError("every value is missing: see --columns, --from and --to", "columns");
  if (kept === 0) {
    const fault = `none of the ${counted(gaps.length, timeline.dates ? "date" : "row")} has a value in every column`;
    throw new InputError(`${fault} (${culprits}): pick columns with --columns`, "columns");
  }
  const dropped = `Dropped ${counted(gaps.length, "row")} with a missing value (--gaps)`;
  reading.notes.push(`${dropped}: ${listed(gaps.map(timeline.label), 3)}.`);
  if (partial.length > LARGE_LOSS * (kept + partial.length)) {
    reading.warnings.push(
      `Only ${kept} of ${counted(kept + partial.length, "row")} have every value: ${culprits} (--columns).`,
    );
  }
}

/** A loop keeps the numbers unboxed, where `map` would make an object of each. */
function picked(column: Float64Array, places: number[]): number[] {
  const values = new Array<number>(places.length);
  for (let at = 0; at < places.length; at++) values[at] = column[places[at]];
  return values;
}

/** Reads the entries' numbers, and keeps the dates within the range on which each has a value. */
export function joinEntries(entries: Entry[], reading: Reading): { series: Series; dropped: DroppedRow[] } {
  const { options, notes } = reading;
  const tables = [...new Set(entries.map(({ table }) => table))];
  const timeline = timelineOf(tables);
  checkLimit("cells", entries.length * timeline.stamps.length);
  const repeats = new Map(tables.map((table) => [table, new Map<number, number>()]));
  const read = entries.map((entry) =>
    inFile(entry.table.file, () => {
      const { numbers, percent } = readValues(entry);
      return { percent, column: alongTimeline(entry, numbers, timeline, repeats.get(entry.table) ?? new Map()) };
    }),
  );
  const [names, columns] = [entries.map(({ name }) => name), read.map(({ column }) => column)];
  if (options.gaps === "previous") carryForward(columns, reading);

  const isComplete = (at: number) => columns.every((column) => !Number.isNaN(column[at]));
  const [start, end] = rowsWithin({ dates: timeline.dates, values: columns }, options);
  const within = range(start, end);
  const [kept, gaps] = [within.filter(isComplete), within.filter((at) => !isComplete(at))];
  if (gaps.length > 0) reportGaps(names, columns, gaps, kept.length, timeline, reading);
  const repeated = [...repeats.values()].flatMap((rows) => [...rows.values()]).filter((at) => at >= start && at < end);
  if (repeated.length > 0) {
    notes.push(
      `Dropped ${counted(repeated.length, "row")} with a repeated date: ${listed(repeated.map(timeline.label), 3)}.`,
    );
  }
  const percent = read.map((column) => column.percent);
  const series: Series = {
    ...(timeline.dates && { dates: kept.map(timeline.label) }),
    names,
    values: columns.map((column) => picked(column, kept)),
    ...(percent.includes(true) && { percent }),
    ...(!timeline.dates && kept[0] > 0 && { firstRow: kept[0] + 1 }),
  };
  const dropped: DroppedRow[] = [
    ...gaps.map((at) => ({ at: timeline.label(at), reason: "missing value" as const })),
    ...repeated.map((at) => ({ at: timeline.label(at), reason: "repeated date" as const })),
    ...tables.flatMap(({ grid, undated }) =>
      undated.map((row) => ({ at: placeIn(grid, row), reason: "no date" as const })),
    ),
  ];
  return { series, dropped };
}

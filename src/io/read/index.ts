import Papa from "papaparse";
import { checkSeries } from "../../data/check.js";
import { findColumns } from "../../data/columns.js";
import { cutSeries } from "../../data/cut.js";
import { frequencyOf } from "../../data/frequency.js";
import type { Series } from "../../data/series.js";
import { counted } from "../../data/wording.js";
import { InputError } from "../../errors.js";
import { checkFields } from "../../options/field.js";
import { type ReadOptions, readingFields } from "./options.js";

export { type ReadOptions, readingFields };

export interface DataFile {
  name?: string;
  bytes: Uint8Array;
}

export type ReadInput = Uint8Array | ArrayBuffer | string | DataFile[];

function read(input: ReadInput, given: ReadOptions) {
  const options = checkFields(readingFields, given);
  if (Array.isArray(input) && input.length !== 1) throw new InputError("give one file");
  const content = Array.isArray(input) ? input[0].bytes : input;
  const text = typeof content === "string" ? content : new TextDecoder().decode(content);
  const [header = [], ...rows] = Papa.parse<string[]>(text, { skipEmptyLines: true }).data;
  const available = header.slice(1);
  const places = options.columns ? findColumns(available, options.columns) : available.map((_, index) => index);
  const kept = rows.filter((row) => places.every((place) => !["", "."].includes(row[place + 1])));
  const dropped = rows.length - kept.length;
  const series = checkSeries({
    dates: kept.map((row) => row[0]),
    names: places.map((place) => available[place]),
    values: places.map((place) => kept.map((row) => Number(row[place + 1]))),
    notes: dropped ? [`Dropped ${counted(dropped, "row")} with a missing value.`] : [],
  });
  return { series: cutSeries(series, options), available, dropped };
}

export function readSeries(input: ReadInput, options: ReadOptions = {}): Series {
  return read(input, options).series;
}

export function inspectSeries(input: ReadInput, options: ReadOptions = {}) {
  const { series, available, dropped } = read(input, options);
  const { dates = [], names = [], values, notes = [], warnings = [] } = series;
  return {
    columns: names,
    observations: values[0].length,
    from: dates[0],
    to: dates[dates.length - 1],
    first: values.map((column) => column[0]),
    last: values.map((column) => column[column.length - 1]),
    dropped,
    dt: frequencyOf(dates)?.dt,
    available,
    notes,
    warnings,
  };
}

export type Inspection = ReturnType<typeof inspectSeries>;

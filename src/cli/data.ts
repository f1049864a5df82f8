import { readFile } from "node:fs/promises";
import type { Command } from "commander";
import { type PreparationOptions, preparationFields } from "../data/options.js";
import type { Series } from "../data/series.js";
import { InputError, messageOf } from "../errors.js";
import { type ReadOptions, readingFields } from "../io/read/options.js";
import { addFields, type RawOptions, readFields } from "./fields.js";

export function addDataOptions(command: Command): Command {
  return addFields(command, "Data", { ...preparationFields, ...readingFields });
}

export interface LoadedSeries {
  series: Series;
  /** The options still to be applied. Columns and dates are picked while reading, and so are not among them. */
  preparation: PreparationOptions;
  /** The options that were applied, for a record of the settings. */
  reading: ReadOptions;
}

export async function loadSeries(files: string[], raw: RawOptions): Promise<LoadedSeries> {
  const reading = readFields(raw, readingFields);
  const { columns: _columns, from: _from, to: _to, ...preparation } = readFields(raw, preparationFields);
  const { readSeries } = await import("../io/read/index.js");
  const load = async (name: string) => ({
    name,
    bytes: await readFile(name).catch((error) => {
      throw new InputError(`cannot read ${name}: ${messageOf(error)}`);
    }),
  });
  return { series: readSeries(await Promise.all(files.map(load)), reading), preparation, reading };
}

import { InputError } from "../../base/errors.js";
import { checkFields, quote } from "../../base/field.js";
import * as tables from "../../calibration/table/index.js";
import { TABLE_FORMAT } from "../../calibration/table/read.js";
import { readVersionedJson } from "../../calibration/versioned-json.js";
import type { Table } from "../../lcp/table.js";
import type { ChartOptions } from "../../output/plot/chart.js";
import { chartFields } from "../../output/plot/options.js";
import { type ReportOptions, reportFields } from "../../output/report/options.js";
import { refuseNonObject } from "./door.js";

/** A table that was cut down for show need not agree with itself, so only its shape is checked. */
function showable(table: Table): Table {
  const read = readVersionedJson(table, { ...TABLE_FORMAT, fault: undefined }, "the table", "table");
  return table.format === read.format ? table : read;
}

/**
 * Checks a table, given as its JSON file's bytes or text, or as an object. Fields that this version does not know are
 * kept. `name` is what an error calls the source.
 */
export function readTable(source: Uint8Array | string | object, name?: string): Table {
  if (name === undefined || typeof name === "string") return tables.readTable(source, name);
  throw new InputError(`readTable takes text as the source's name, not ${quote(name)}`, "name");
}

/** The table as a file's contents: aligned text, JSON, tidy CSV, Markdown or LaTeX. */
export function formatTable(table: Table, format: tables.TableFormat = "text", options: ReportOptions = {}): string {
  refuseNonObject("formatTable", options);
  return tables.formatTable(showable(table), format, checkFields(reportFields, options));
}

/** An SVG of critical value against window length, with error bars. */
export async function plotTable(table: Table, options: ChartOptions = {}): Promise<string> {
  refuseNonObject("plotTable", options);
  return tables.plotTable(showable(table), checkFields(chartFields, options));
}

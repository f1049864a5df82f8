import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { isComment, kindOf } from "./cells.js";
import { isDate } from "./dates.js";
import { cellsOf, commonest, type Grid, HEAD_ROWS, headOf, placeIn, range, splitText } from "./grid.js";
import { SEPARATORS } from "./options.js";
import type { Reading } from "./reading.js";

/** In order of preference. */
const CANDIDATES = ["\t", ";", "|", ",", "", "  ", " "];
const SAMPLE_LENGTH = 2_000_000;

interface Trial {
  grid: Grid;
  /** How much of the text falls into cells that are numbers or dates. */
  understood: number;
  /** The rows of data, and the rows with a date. */
  rows: number;
  dated: number;
  /** The first row of data, and the usual number of cells in one. */
  first: number;
  width: number;
  /** 2 if the row above the data has as many cells as they, 1 if it lacks one. */
  headerFit: number;
}

function tryOut(sample: string, separator: string): Trial {
  const grid = splitText(sample, separator, HEAD_ROWS);
  const dataRows: number[] = [];
  let [understood, dated] = [0, 0];
  for (const row of headOf(grid).slice(0, 300)) {
    const cells = cellsOf(grid, row);
    if (isComment(cells[0] ?? "")) continue;
    const kinds = cells.map(kindOf);
    const read = cells.filter((_, at) => kinds[at] === "number" || kinds[at] === "date" || kinds[at] === "time");
    // Separators are not counted, so that splitting a cell gains nothing by itself.
    understood += read.join("").replace(/[\s,]/g, "").length;
    if (kinds.includes("date")) dated++;
    if (kinds.includes("number") && (kinds.includes("date") || !kinds.includes("word"))) dataRows.push(row);
  }
  const width = commonest(dataRows.map(grid.width)) ?? 0;
  const first = dataRows.find((row) => grid.width(row) === width) ?? 0;
  const above = range(0, first).findLast((row) => cellsOf(grid, row).length > 0);
  const lack = above === undefined || dataRows.includes(above) ? -1 : width - grid.width(above);
  return {
    grid,
    understood,
    rows: dataRows.length,
    dated,
    first,
    width,
    headerFit: lack === 0 ? 2 : lack === 1 ? 1 : 0,
  };
}

/** Lines such as 1,5 with no header are one column of decimals, or two of whole numbers. */
function settleLoneComma(trials: Trial[], { options }: Reading): string | undefined {
  const [split, whole] = [",", ""].map((separator) => trials.find(({ grid }) => grid.separator === separator));
  if (!split || !whole || split.width < 2 || trials[0] !== split) return undefined;
  if (options.decimal) return options.decimal === "comma" ? "" : undefined;
  if (split.headerFit === 2 || whole.headerFit === 2) return undefined;
  const cell = whole.grid.cell(whole.first, 0);
  const cure = "give --decimal comma for one, or --separator comma for several";
  throw new InputError(
    `${quote(cell)} on ${placeIn(whole.grid, whole.first)} may be one number or several: ${cure}`,
    "decimal",
  );
}

function findSeparator(text: string, reading: Reading): string | undefined {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const candidates = CANDIDATES.filter((separator) => sample.includes(separator));
  const tried = candidates.map((separator) => tryOut(sample, separator));
  const maxRows = Math.max(...tried.map(({ rows }) => rows));
  // A date in a title says nothing about the table, nor does one that a wrong separator makes by chance.
  const all = tried.map((trial) => (trial.dated < maxRows / 5 ? { ...trial, dated: 0 } : trial));
  const maxDated = Math.max(...all.filter(({ width }) => width > 0).map(({ dated }) => dated), 0);
  const trials = all.filter(({ dated }) => dated >= 0.5 * maxDated);
  const most = Math.max(...trials.map(({ understood }) => understood));
  if (most === 0) return undefined;
  const best = trials.filter(({ understood }) => understood >= 0.9 * most);
  const fit = Math.max(...best.map(({ headerFit }) => headerFit));
  return settleLoneComma(best, reading) ?? best.find(({ headerFit }) => headerFit === fit)?.grid.separator;
}

/** Puts a date such as Jan 2, 2020 at the start of a line in quotes, so that no separator parts it. */
function withDatesQuoted(text: string): string {
  const date =
    /^ {0,20}(\d\d? \p{L}{3,9}\.? \d{4}|\p{L}{3,9}\.? (?:\d\d?,? )?\d{4})(?! [гр](?!\p{L}))(?=[, ](?! {0,9}\d\d?:))/gmu;
  if (
    !text
      .slice(0, SAMPLE_LENGTH)
      .match(date)
      ?.some((cell) => isDate(cell.trim()))
  )
    return text;
  return text.replace(date, (whole, cell) => (isDate(cell) ? `"${cell}"` : whole));
}

/** Whole lines in quotes, as a spreadsheet saves a CSV file that it opened into one column. */
function withLinesUnquoted(text: string): string {
  const lines = splitText(text, "");
  return range(0, lines.rows)
    .map((row) => lines.cell(row, 0))
    .join("\n");
}

export function gridOfText(given: string, reading: Reading): Grid {
  // Files that were put end to end keep their byte-order marks, and old ones end in Ctrl-Z.
  const text = withDatesQuoted(given.replaceAll("\ufeff", "").replaceAll("\x1a", ""));
  const { separator } = reading.options;
  if (separator) return splitText(text, SEPARATORS[separator]);
  const declared = /^"?sep=([,;|\t])/i.exec(text)?.[1];
  if (declared) return splitText(text.replace(/^.*/, ""), declared);
  const found = findSeparator(text, reading);
  if (found !== undefined || !text.includes('"')) return splitText(text, found ?? ",");
  const unquoted = withLinesUnquoted(text);
  return splitText(unquoted, findSeparator(unquoted, reading) ?? ",");
}

import { counted, listed } from "../../data/wording.js";
import { InputError } from "../../errors.js";
import { quote } from "../../options/field.js";
import type { Body } from "./body.js";
import { isComment, isMissingMark, kindOf } from "./cells.js";
import type { DateColumn } from "./date-column.js";
import { isDate } from "./dates.js";
import { cellsOf, type Grid, placeIn, range } from "./grid.js";
import type { Header } from "./header.js";
import { isNumber } from "./numbers.js";
import type { Reading } from "./reading.js";

import { labelsSummary } from "./vocabulary.js";

export interface Layout {
  grid: Grid;
  body: Body;
  header: Header;
  dates?: DateColumn;
}

/** "line 7", "lines 7, 8, 9". */
function placesOf(grid: Grid, rows: number[]): string {
  return `${grid.unit}${rows.length > 1 ? "s" : ""} ${listed(rows.map(grid.line))}`;
}

const textOf = (grid: Grid, row: number) => cellsOf(grid, row).join(" ").trim();

const isFooter = (label: string) => labelsSummary(label) || isComment(label) || /[\s:`]/.test(label);

function valueColumns({ body, dates }: Layout): number[] {
  return body.numeric.filter((column) => !dates?.columns.includes(column));
}

/** Whether a row is data beyond doubt. */
function dataTest(layout: Layout): (row: number) => boolean {
  const { grid, body, dates } = layout;
  if (dates) return (row) => isDate(dates.text(row));
  return (row) => {
    const kinds = body.numeric.map((column) => kindOf(grid.cell(row, column)));
    return !kinds.includes("word") && (kinds.includes("number") || kinds.includes("missing"));
  };
}

/** Sorts the rows from the first of the table to the last of the file. */
function sortRows(layout: Layout, missing: string[]) {
  const { grid, body, header, dates } = layout;
  const isData = dataTest(layout);
  const values = valueColumns(layout);
  const above = new Set(range(0, body.first).map((row) => textOf(grid, row)));
  const holdsNumber = (row: number) => values.some((column) => isNumber(grid.cell(row, column)));
  const isHeading = (row: number) =>
    body.width > 1 &&
    header.row !== undefined &&
    values.every((column) => kindOf(grid.cell(row, column)) === "word") &&
    cellsOf(grid, row).length >= body.width - 1;
  const sorted = { data: [] as number[], text: [] as number[], undated: [] as number[], below: [] as number[] };
  /** The rows since the last that was data. */
  let pending: number[] = [];
  for (let row = body.first; row < grid.rows; row++) {
    if (!isData(row) || isComment(grid.cell(row, 0))) {
      if (textOf(grid, row) !== "") pending.push(row);
      continue;
    }
    const news = pending.filter((other) => !above.has(textOf(grid, other)) && !isComment(grid.cell(other, 0)));
    const heading = pending.findLast(isHeading);
    const isApart = dates !== undefined || pending.length > 1 || textOf(grid, pending[0] - 1) === "";
    if (heading !== undefined && news.length > 0 && isApart && !news.some(holdsNumber) && sorted.data.length > 0) {
      return { ...sorted, nextHeader: heading };
    }
    const isNew = new Set(news);
    for (const other of pending) {
      const date = dates?.text(other) ?? "";
      if (!isNew.has(other) || (dates && !holdsNumber(other))) sorted.text.push(other);
      else if (dates && (isMissingMark(date) || missing.includes(date))) sorted.undated.push(other);
      else sorted.data.push(other);
    }
    if (pending.length > 0) pending = [];
    sorted.data.push(row);
  }
  for (const row of pending) {
    // A last row with a faulty date or value is data, unlike one that starts with "Total" or "Source".
    const label = dates?.text(row) ?? grid.cell(row, 0);
    const isFaulty = dates
      ? holdsNumber(row) && /^\W*\d/.test(label) && !/\p{L}{4}/u.test(label) && !missing.includes(label)
      : row - 1 === sorted.data.at(-1) && cellsOf(grid, row).length === body.width && !isFooter(label);
    (isFaulty && sorted.below.length === 0 ? sorted.data : sorted.below).push(row);
  }
  return { ...sorted, nextHeader: undefined };
}

/** A comma or blank within a number splits it, and moves every cell after it. So does a cell left out. */
function checkWidths(layout: Layout, rows: number[], { warnings }: Reading): void {
  const { grid, body, header } = layout;
  if (grid.unit !== "line") return;
  const named = header.row === undefined ? body.width : Math.max(header.names.length, grid.width(header.row));
  const last = body.numeric.findLast((column) => column < named) ?? named - 1;
  const isBlanks = grid.separator.startsWith(" ");
  const describe = (row: number) => `${placeIn(grid, row)} has ${counted(grid.width(row), "cell")}`;
  const others = header.row === undefined ? "the others have" : "the header has";
  const wide = rows.find((row) => grid.width(row) > named && isNumber(grid.cell(row, last + 1)));
  if (wide !== undefined) {
    const cure = "put numbers with commas and names with blanks in quotes, or see --separator and --header";
    throw new InputError(`${describe(wide)}, and ${others} ${named}: ${cure}`, "separator");
  }
  const first = valueColumns(layout)[0];
  const short = rows.filter(
    (row) => grid.width(row) <= Math.min(last, body.width - 1) && isNumber(grid.cell(row, first)),
  );
  if (short.length === 0) return;
  if (isBlanks) throw new InputError(`${describe(short[0])}, not ${body.width}: write NA for a missing value`);
  warnings.push(`There are too few cells on ${placesOf(grid, short)}: those at the end are taken as missing.`);
}

/** The table's rows of data. Whatever else lies among or below them is reported. */
export function dataRows(layout: Layout, reading: Reading): { rows: number[]; undated: number[] } {
  const { grid, body } = layout;
  const { options, notes, warnings } = reading;
  const { data, text, undated, below, nextHeader } = sortRows(layout, options.missing ?? []);
  if (data.length === 0) throw new InputError("no rows of numbers were found: see --header", "header");
  checkWidths(layout, data, reading);
  if (text.length > 0) notes.push(`Passed over text within the table, on ${placesOf(grid, text)}.`);
  if (undated.length > 0) {
    warnings.push(`Dropped ${counted(undated.length, "row")} with values but no date: ${placesOf(grid, undated)}.`);
  }
  if (below.length > 0) {
    const numbered = below.find((row) => body.numeric.some((column) => isNumber(grid.cell(row, column))));
    const example = quote(textOf(grid, numbered ?? below[0]));
    (numbered === undefined ? notes : warnings).push(
      `Passed over ${placesOf(grid, below)}, below the table: ${example}.`,
    );
  }
  if (nextHeader !== undefined) {
    const cure = `--header ${grid.line(nextHeader)} reads that one`;
    warnings.push(
      `Only the rows above ${placeIn(grid, nextHeader)} are read, since another table starts there (${cure}).`,
    );
  }
  return { rows: data, undated };
}

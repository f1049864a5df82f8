import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { counted, listed } from "../../base/wording.js";
import type { Body } from "./body.js";
import { type CellKind, isComment, isMissingMark, kindOf } from "./cells.js";
import type { DateColumn } from "./date-parts.js";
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

function valueColumns({ body, dates }: Layout): number[] {
  return body.numeric.filter((column) => !dates?.columns.includes(column));
}

interface Sorted {
  /** These include rows with a fault, which is reported when they are read. */
  data: number[];
  text: number[];
  undated: number[];
  below: number[];
  nextHeader?: number;
}

/** Sorts the rows from the first of the table to the last of the file. */
class RowSorter {
  private readonly sorted: Sorted = { data: [], text: [], undated: [], below: [] };
  private readonly values: number[];
  private readonly linesAbove: Set<string>;

  constructor(
    private readonly layout: Layout,
    private readonly missing: string[],
  ) {
    this.values = valueColumns(layout);
    this.linesAbove = new Set(range(0, layout.body.first).map((row) => textOf(layout.grid, row)));
  }

  sort(): Sorted {
    const { grid, body } = this.layout;
    let next = body.first;
    for (let row = next; row < grid.rows; row++) {
      if (!this.isPlainData(row)) continue;
      if (row > next) {
        const between = range(next, row);
        const nextHeader = this.headerAmong(between);
        if (nextHeader !== undefined) return { ...this.sorted, nextHeader };
        for (const other of between) this.placeWithin(other);
      }
      this.sorted.data.push(row);
      next = row + 1;
    }
    for (let row = next; row < grid.rows; row++) this.placeBelow(row);
    return this.sorted;
  }

  private kindsIn(row: number): CellKind[] {
    return this.values.map((column) => kindOf(this.layout.grid.cell(row, column)));
  }

  private isPlainData(row: number): boolean {
    const { grid, dates } = this.layout;
    if (isComment(grid.cell(row, 0))) return false;
    if (dates) return isDate(dates.text(row));
    const kinds = this.kindsIn(row);
    return !kinds.includes("word") && (kinds.includes("number") || kinds.includes("missing"));
  }

  /** Whether a row says anything but a comment, or a title or header that came before. */
  private isNew(row: number): boolean {
    const text = textOf(this.layout.grid, row);
    return text !== "" && !this.linesAbove.has(text) && !isComment(this.layout.grid.cell(row, 0));
  }

  /** The header of another table, among the rows between two of data. */
  private headerAmong(rows: number[]): number | undefined {
    const { grid, body, header, dates } = this.layout;
    if (body.width === 1 || header.row === undefined || this.sorted.data.length === 0) return undefined;
    const news = rows.filter((row) => this.isNew(row));
    if (news.length === 0 || news.some((row) => this.kindsIn(row).includes("number"))) return undefined;
    if (!dates && rows.length === 1) return undefined;
    return rows.findLast(
      (row) => this.kindsIn(row).every((kind) => kind === "word") && cellsOf(grid, row).length >= body.width - 1,
    );
  }

  private placeWithin(row: number): void {
    const { grid, body, dates } = this.layout;
    const { data, text, undated } = this.sorted;
    const date = dates?.text(row) ?? "";
    if (textOf(grid, row) === "") {
      // Without dates, an empty row of the usual width is an observation that is missing.
      if (!dates && grid.width(row) === body.width) data.push(row);
    } else if (!this.isNew(row)) text.push(row);
    else if (!dates) data.push(row);
    else if (!this.kindsIn(row).includes("number") && !/^\d/.test(date)) text.push(row);
    else (isMissingMark(date) || this.missing.includes(date) ? undated : data).push(row);
  }

  /** A last row with a faulty date or value is data, unlike one that starts with "Total" or "Source:". */
  private placeBelow(row: number): void {
    const { grid, body, dates } = this.layout;
    const { data, below } = this.sorted;
    if (textOf(grid, row) === "") return;
    const label = dates?.text(row) ?? grid.cell(row, 0);
    const isFooter = labelsSummary(label) || isComment(label) || /[\s:`]/.test(label);
    const isFaulty = dates
      ? this.kindsIn(row).includes("number") && /^\W*\d/.test(label) && !/\p{L}{4}/u.test(label)
      : row - 1 === data.at(-1) && cellsOf(grid, row).length === body.width && !isFooter;
    (isFaulty && below.length === 0 && !this.missing.includes(label) ? data : below).push(row);
  }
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
  const { data, text, undated, below, nextHeader } = new RowSorter(layout, options.missing ?? []).sort();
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

import { InputError } from "../../base/errors.js";
import { type Body, findBody } from "./body.js";
import { isComment, kindOf } from "./cells.js";
import { cellsOf, type Grid, range } from "./grid.js";
import type { Reading } from "./reading.js";
import { labelsNames, namesDates, roleOf } from "./vocabulary.js";

const MAX_HEADER_ROWS = 40;

export interface Header {
  /** The row that names the columns, if any does. */
  row?: number;
  /** Empty for a column without a name. */
  names: string[];
  /** The other header rows, by whose cells a column may be asked for too. */
  others: string[][];
  /** The asset of each column, when one header row has Open, Close and so on, and another the tickers. */
  assets?: string[];
}

interface Candidate {
  row: number;
  cells: string[];
}

const tidy = (name: string) => name.replace(/\s+/g, " ");

/** Blanks part names such as "Adj Close" and "3 Mo" too. Names that still outnumber the columns are of no use. */
function rejoined(words: string[], width: number): string[] {
  const names = words
    .join("\n")
    .replace(/(?<=^(?:adj\.?|adjusted|[\d.]+))\n(?=\p{L})/gimu, " ")
    .split("\n");
  return names.length === width ? names : words.slice(0, 1);
}

/** A row's cells over the columns that they name. R and aligned text have no name over the first column. */
function headings(grid: Grid, row: number, body: Body): string[] {
  const cells = cellsOf(grid, row).map(tidy);
  if (isComment(cells[0] ?? "") && cells[0] !== "#") cells[0] = cells[0].replace(/^\W+/, "");
  if (cells[0] === "#" && cells.length > body.width) cells.shift();
  if (grid.separator === " " && cells.length > body.width) return rejoined(cells, body.width);
  if (grid.width(row) !== body.width - 1 || grid.unit !== "line") return cells;
  const [first, second] = cellsOf(grid, body.first).map(kindOf);
  if (first === "date" && namesDates(cells[0] ?? "")) return second === "time" ? cells.toSpliced(1, 0, "") : cells;
  const last = body.sample.map((other) => grid.cell(other, body.width - 1));
  const mayBeDecimals = grid.separator === "," && last.every((cell) => /^\d*$/.test(cell));
  return mayBeDecimals ? cells : ["", ...cells];
}

/** Rows just above the first good one that are data with a fault, which must be reported and not passed over. */
function withFaultyRows(grid: Grid, body: Body): Body {
  const pattern = cellsOf(grid, body.first).map(kindOf);
  const dateAt = pattern.indexOf("date");
  const isFaulty = (row: number) => {
    const cells = cellsOf(grid, row);
    if (isComment(cells[0] ?? "")) return false;
    if (!body.numeric.some((column) => kindOf(cells[column] ?? "") === "number")) return false;
    if (dateAt >= 0 && /\d.*\d.*\d/.test(cells[dateAt] ?? "") && cells.length > 1)
      return !/\p{L}{4}/u.test(cells[dateAt]);
    const above = cellsOf(grid, row - 1);
    const underHeader = body.numeric.every((column) => kindOf(above[column] ?? "") === "word");
    return underHeader && (dateAt < 0 ? cells.length > 1 : namesDates(above[dateAt] ?? ""));
  };
  return isFaulty(body.first - 1) ? { ...body, first: body.first - 1 } : body;
}

/** Merged cells leave a name over the first of their columns only. */
function filledRight(cells: string[], width: number): string[] {
  let last = "";
  return range(0, width).map((column) => {
    last = cells[column] || last;
    return last;
  });
}

function fieldsAndAssets(rows: Candidate[], { numeric, width }: Body): (Candidate & { assets: string[] }) | undefined {
  const over = (cells: string[]) => numeric.map((column) => cells[column] ?? "");
  const near = rows.slice(-3).map(({ row, cells }) => ({ row, cells: filledRight(["", ...cells.slice(1)], width) }));
  const fields = near.find(({ cells }) => over(cells).filter(roleOf).length > numeric.length / 2);
  if (!fields) return undefined;
  const repeats = new Set(over(fields.cells)).size < numeric.length;
  const assets = near.find(({ row, cells }) => {
    if (row === fields.row || over(cells).includes("")) return false;
    const pairs = new Set(numeric.map((column) => `${cells[column]}\n${fields.cells[column]}`));
    const label = rows.find((other) => other.row === row)?.cells[0] ?? "";
    return pairs.size === numeric.length && (repeats || labelsNames(label));
  });
  return assets && { ...fields, assets: assets.cells };
}

/** Of several header rows, the one that names the columns. The others give units, sources and the like. */
function namingRow(rows: Candidate[], body: Body): Candidate | undefined {
  const dateAt = Math.max(0, range(0, body.width).find((column) => !body.numeric.includes(column)) ?? 0);
  const columns = body.numeric.length > 0 ? body.numeric : range(1, body.width);
  const named = ({ cells }: Candidate) => columns.map((column) => cells[column]).filter(Boolean);
  const full = rows.filter(
    (row) => named(row).length >= columns.length / 2 && row.cells.length >= Math.min(2, body.width),
  );
  const worded = full.filter((row) => named(row).some((cell) => kindOf(cell) === "word"));
  const nearest = full.at(-1);
  if (!nearest) return rows.findLast(({ cells }) => cells.length > 1 && namesDates(cells[0]));
  const label = ({ cells }: Candidate) => cells[dateAt] ?? "";
  const isHeading = (row: Candidate) =>
    namesDates(label(row) || (row.cells[dateAt + 1] ?? "")) && named(row).some((cell) => kindOf(cell) !== "date");
  if (isHeading(nearest) || body.width === 1) return nearest;
  const distinct = worded.filter((row) => new Set(named(row)).size === named(row).length);
  const adjoining = distinct.filter(({ row }) => nearest.row - row === full.filter((other) => other.row > row).length);
  // Groups above the names and units below them have no label over the dates; rows of details all have one.
  const labelled = adjoining.filter(label);
  const isCodeFirst = adjoining.length > 1 && !label(adjoining[0]) && !label(adjoining[1]);
  const isList = isCodeFirst || labelled.length > 2 || (labelled.length === 2 && adjoining.length > 2);
  return (
    adjoining.findLast(isHeading) ??
    distinct.findLast((row) => labelsNames(label(row)) && adjoining.length > 1) ??
    (isList ? adjoining[0] : (labelled.at(-1) ?? adjoining[0])) ??
    nearest
  );
}

function givenHeader(grid: Grid, line: number): { body: Body; header: Header } {
  let row = 0;
  while (row < grid.rows && grid.line(row) < line) row++;
  if (row >= grid.rows - 1) throw new InputError(`--header ${line} leaves no rows below it`, "header");
  const body = findBody(grid, row + 1);
  return { body, header: { row, names: headings(grid, row, body), others: [] } };
}

/** Finds the table's first row, and the names above it. */
export function findHeader(grid: Grid, { options }: Reading): { body: Body; header: Header } {
  if (typeof options.header === "number") return givenHeader(grid, options.header);
  const body = withFaultyRows(grid, findBody(grid, 0));
  const rows = range(Math.max(0, body.first - MAX_HEADER_ROWS), options.header === "none" ? 0 : body.first)
    .map((row) => ({ row, cells: headings(grid, row, body) }))
    .filter(({ cells }) => cells.some((cell) => /[^-=_:\s]/.test(cell)))
    .filter(({ row }, at, all) => at === all.length - 1 || !isComment(grid.cell(row, 0)));
  const paired = fieldsAndAssets(rows, body);
  const chosen = paired ?? namingRow(rows, body);
  if (!chosen) return { body, header: { names: [], others: [] } };
  const others = rows.filter(({ row }) => row !== chosen.row).map(({ cells }) => cells);
  // pandas puts the name of the dates in a row of its own.
  const lowest = rows[rows.length - 1].cells;
  const names = chosen.cells.with(0, lowest.length === 1 && namesDates(lowest[0]) ? lowest[0] : chosen.cells[0]);
  return { body, header: { row: chosen.row, names, others, assets: paired?.assets } };
}

import { InputError } from "../../base/errors.js";
import { type CellKind, isComment, kindOf } from "./cells.js";
import { cellsOf, commonest, type Grid, headOf, range } from "./grid.js";

/** Where the table's rows start, and what they look like. */
export interface Body {
  first: number;
  /** The first few rows of data. */
  sample: number[];
  /** The usual number of cells in a row, less the empty ones at the end of all. */
  width: number;
  /** The columns that hold numbers in those rows. */
  numeric: number[];
}

interface Row {
  row: number;
  kinds: CellKind[];
}

function countIn(rows: Row[], column: number, kind: CellKind): number {
  return rows.reduce((sum, { kinds }) => sum + Number(kinds[column] === kind), 0);
}

function numericColumns(rows: Row[]): number[] {
  const width = Math.max(...rows.map(({ kinds }) => kinds.length));
  return range(0, width).filter((column) => {
    const numbers = countIn(rows, column, "number");
    return numbers > 0 && numbers >= countIn(rows, column, "word");
  });
}

/** The rows with a date in the column that has most, from the first run of them that holds a number. */
function datedRows(rows: Row[]): Row[] | undefined {
  const numbered = rows.filter(({ kinds }) => kinds.includes("number"));
  const column = commonest(rows.map(({ kinds }) => kinds.indexOf("date")).filter((at) => at >= 0));
  if (column === undefined) return undefined;
  const isDated = ({ kinds }: Row) => kinds[column] === "date";
  const dated = rows.filter(isDated);
  if (
    dated.length < Math.min(numbered.length / 3, 20) ||
    (dated.length === 1 && numbered.length > 1 && dated[0] !== rows.at(-1))
  ) {
    return undefined;
  }
  let start = rows.findIndex((row) => isDated(row) && row.kinds.includes("number"));
  if (start < 0) return dated.length > numbered.length ? dated : undefined;
  while (start > 0 && isDated(rows[start - 1])) start--;
  return rows.slice(start).filter(isDated);
}

/** The header that pandas gives to columns without names: 0,1,2 or ,0,1,2. */
function countsColumns(cells: string[]): boolean {
  const numbers = cells[0] === "" ? cells.slice(1) : cells;
  return cells.length > 1 && numbers.every((cell, at) => cell === String(at));
}

function undatedRows(grid: Grid, rows: Row[]): Row[] {
  const numbered = rows.filter(({ kinds }) => kinds.includes("number"));
  if (numbered.length === 0) return [];
  const width = commonest(numbered.map(({ row }) => grid.width(row)));
  const numeric = numericColumns(numbered.filter(({ row }) => grid.width(row) === width));
  const fits = ({ row, kinds }: Row) =>
    grid.width(row) === width &&
    numeric.every((column) => kinds[column] !== "word") &&
    numeric.some((column) => kinds[column] === "number" || kinds[column] === "missing");
  const fitting = rows.filter(fits);
  return fitting.length > 1 && countsColumns(cellsOf(grid, fitting[0].row)) ? fitting.slice(1) : fitting;
}

/** Finds the first table at or below the row `top`. */
export function findBody(grid: Grid, top: number): Body {
  const rows = headOf(grid, top)
    .filter((row) => !isComment(grid.cell(row, 0)))
    .map((row) => ({ row, kinds: cellsOf(grid, row).map(kindOf) }))
    .filter(({ kinds }) => kinds.length > 0);
  const data = datedRows(rows) ?? undatedRows(grid, rows);
  if (data.length === 0) {
    const cure = rows.length > 1 ? ": if there are some, see --separator and --header" : "";
    throw new InputError(`no rows of numbers were found${cure}`, cure ? "separator" : undefined);
  }
  const usual = commonest(data.map(({ row }) => grid.width(row))) ?? 0;
  const filled = Math.max(...data.map(({ kinds }) => kinds.length));
  const numeric = numericColumns(data);
  return { first: data[0].row, sample: data.map(({ row }) => row), width: Math.min(usual, filled), numeric };
}

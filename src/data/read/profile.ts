import { foldName } from "../columns.js";
import { type CellKind, kindOf } from "./cells.js";
import { type Grid, range, spread } from "./grid.js";
import type { Header } from "./header.js";
import { namesDateParts, namesDates, namesKeys, namesRowNumbers } from "./vocabulary.js";

const SAMPLE_CELLS = 50_000;

export type ColumnKind = "numbers" | "text" | "dates" | "empty" | "rising" | "falling";

interface Rows {
  grid: Grid;
  rows: number[];
  width: number;
  isDated: boolean;
}

/** Whether the column counts the rows up or down, perhaps with gaps or restarts where its heading allows. */
function countingDirection({ grid, rows }: Rows, column: number, name: string | undefined): ColumnKind | undefined {
  const isTime = namesDates(name ?? "");
  const isNamed = name !== undefined && namesRowNumbers(name);
  if (!isTime && !isNamed && column > 0) return undefined;
  const pattern = isTime ? /^-?\d+([.,]\d+)?$/ : /^\d+(\.0+)?$|^\d\.\d+e\+\d+$/;
  const steps = { up: 0, down: 0, ones: 0 };
  let [before, least] = [Number.NaN, Number.POSITIVE_INFINITY];
  for (const row of rows) {
    const cell = grid.cell(row, column);
    if (!pattern.test(cell)) return undefined;
    const value = Number(cell.replace(",", "."));
    if (!isTime && !Number.isInteger(value)) return undefined;
    if (value > before) steps.up++;
    if (value < before) steps.down++;
    if (Math.abs(value - before) === 1) steps.ones++;
    [before, least] = [value, Math.min(least, value)];
  }
  const all = rows.length - 1;
  const isSteady = Math.max(steps.up, steps.down) >= 0.9 * all;
  const isIndex = name === "" && grid.cell(rows[0], column - 1) === "" && grid.cell(rows[0], column + 1) !== "";
  const counts = isTime || (isNamed ? steps.ones >= all / 2 : steps.ones === all && least <= 1);
  if (!isIndex && !(all > 0 && isSteady && counts)) return undefined;
  return isSteady && steps.down > steps.up ? "falling" : "rising";
}

/** What a column holds, judged by rows from all over the table. A few words do not make numbers into text. */
function kindOfColumn(table: Rows, column: number, name: string | undefined): ColumnKind {
  const { grid, rows, width, isDated } = table;
  const filledIn = (some: number[]) => {
    const cells: Partial<Record<CellKind, string[]>> = {};
    for (const row of some) {
      const cell = grid.cell(row, column);
      const kind = kindOf(cell);
      if (kind === "empty" || kind === "missing") continue;
      cells[kind] ??= [];
      if (cells[kind].push(cell) >= 1000) break;
    }
    return cells;
  };
  const sampled = filledIn(spread(rows, Math.max(50, Math.min(1000, Math.floor(SAMPLE_CELLS / width)))));
  const { number = [], word = [], date = [], time = [] } = Object.keys(sampled).length > 0 ? sampled : filledIn(rows);
  if (number.length + word.length + date.length + time.length === 0) return "empty";
  if (date.length + time.length > number.length + word.length) return "dates";
  if (number.length < word.length && new Set(number).size <= 2 * new Set(word).size) return "text";
  if (namesKeys(name ?? "") && rows.length > 2 && new Set(number).size === 1 && /^\d+$/.test(number[0])) return "text";
  if (isDated && namesDateParts(name ?? "") && number.every((cell) => /^\d+$/.test(cell))) return "dates";
  return (width > 1 && countingDirection(table, column, name)) || "numbers";
}

/** What each column holds. Numbers that count the rows are data if they are `wanted` by name, or if there are no others. */
export function kindsOfColumns(
  table: Omit<Rows, "isDated">,
  { row, names }: Header,
  dateColumns: number[],
  wanted: string[] = [],
): ColumnKind[] {
  const rows = { ...table, isDated: dateColumns.length > 0 };
  const counts = (kind: ColumnKind) => kind === "rising" || kind === "falling";
  const kinds = range(0, table.width).map((column) => {
    if (dateColumns.includes(column)) return "dates";
    const kind = kindOfColumn(rows, column, row === undefined ? undefined : (names[column] ?? ""));
    return counts(kind) && wanted.some((name) => foldName(name) === foldName(names[column] ?? "")) ? "numbers" : kind;
  });
  const last = kinds.findLastIndex(counts);
  return kinds.includes("numbers") || last < 0 || (last === 0 && table.width > 1) ? kinds : kinds.with(last, "numbers");
}

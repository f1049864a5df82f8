import { listedNames } from "../../base/wording.js";
import { range, spread } from "./grid.js";
import { nonPricesAmong } from "./non-prices.js";
import type { DataTable } from "./table.js";
import { PREFERRED_ROLES, roleOf } from "./vocabulary.js";

interface Column {
  column: number;
  /** The heading, such as Close, less the asset. Asking for it gives that column of every asset. */
  field: string;
  asset?: string;
}

export interface ValueColumn extends Column {
  /** Whether it is read when no columns are asked for. */
  isDefault: boolean;
  /** Whether it is the one column of its asset that is read by default. */
  standsForAsset: boolean;
}

/** Splits AAPL.Close, Close_AAPL and ('Close', 'AAPL'). */
function splitHeading(heading: string): Partial<Column> {
  if (roleOf(heading) || heading.length > 100) return {};
  const text = heading.replace(/^\('(.*)', '(.*)'\)$/, "$1 $2");
  const cuts = Array.from(text.matchAll(/[ ._:-]+/g), (cut) => [
    text.slice(0, cut.index),
    text.slice(cut.index + cut[0].length),
  ]);
  const assetFirst = cuts.find(([before, after]) => before && roleOf(after));
  const [asset, field] = assetFirst ?? cuts.findLast(([before, after]) => after && roleOf(before))?.toReversed() ?? [];
  return field ? { field, asset } : {};
}

function groupedByAsset(columns: Column[]): Column[][] {
  const groups = new Map<string | undefined, Column[]>();
  for (const column of columns) if (!groups.get(column.asset)?.push(column)) groups.set(column.asset, [column]);
  return [...groups.values()];
}

function isConstant({ grid, rows }: DataTable, { column }: Column): boolean {
  return rows.length > 2 && new Set(spread(rows, 200).map((row) => grid.cell(row, column))).size === 1;
}

/** The one column worth analysing among an asset's open, high, low, close and volume, if that is what they are. */
function mainColumn(table: DataTable, columns: Column[]): Column | undefined {
  const roles = columns.map(({ field }) => roleOf(field));
  const best = PREFERRED_ROLES.find((role) => roles.includes(role));
  if (!best || columns.length === 1) return undefined;
  const main = columns[roles.indexOf(best)];
  const peers = columns.filter((_, at) => roles[at] === best);
  // Close (USD) and Close (EUR) are two series, but Last and Settle are two prices of one.
  const stem = ({ field }: Column) => field.replace(/\s*[([].*/, "");
  if (peers.some((peer) => peer !== main && stem(peer) === stem(main))) return undefined;
  const company = roles.filter((role) => role !== undefined && role !== best);
  // NAV, LOW and Value are also names of assets and factors, so a mere price needs more around it than a close.
  const isBar = company.filter((role) => role === "range").length > 1 || company.length + 1 > (2 / 3) * columns.length;
  const hasCompany = company.length > 0 && (best !== "price" || isBar);
  const amongCodes = best === "observation" || columns.every((other) => other === main || isConstant(table, other));
  return hasCompany || amongCodes || table.longForm ? main : undefined;
}

/** Without a header, four columns of which the second and third enclose the others are a price bar. */
function withBarNames({ grid, rows, isDated }: DataTable, columns: Column[]): Column[] {
  if (!isDated || columns.length < 4 || rows.length < 10) return columns;
  const bars = spread(rows, 200).map((row) => columns.slice(0, 4).map(({ column }) => Number(grid.cell(row, column))));
  const encloses = bars.every(
    ([open, high, low, close]) => low <= Math.min(open, close) && high >= Math.max(open, close),
  );
  const crosses = bars.some(([open, , , close]) => open < close) && bars.some(([open, , , close]) => open > close);
  const isNarrow = bars.every(([, high, low]) => high < 1.5 * low);
  if (!encloses || !crosses || !isNarrow) return columns;
  return columns.map((column, at) => ({ ...column, field: ["Open", "High", "Low", "Close"][at] ?? column.field }));
}

function numberColumns(table: DataTable): Column[] {
  const { kinds, header, longForm } = table;
  const plain = range(0, kinds.length)
    .filter((column) => kinds[column] === "numbers" && !longForm?.columns.includes(column))
    .map((column, at) => ({
      column,
      field: header.names[column] || `column ${at + 1}`,
      asset: header.assets?.[column],
    }));
  if (header.row === undefined) return withBarNames(table, plain);
  if (header.assets || longForm) return plain;
  const split = plain.map((column) => ({ ...column, ...splitHeading(column.field) }));
  const assets = groupedByAsset(split).filter((group) => group[0].asset !== undefined && mainColumn(table, group));
  const known = new Set(assets.flat());
  // "Prev Close" and "Prev Volume" beside a plain Close are no asset.
  return mainColumn(table, plain) ? plain : split.map((column, at) => (known.has(column) ? column : plain[at]));
}

/** The columns of numbers, with those marked that are read by default. */
export function valueColumns(table: DataTable): ValueColumn[] {
  const groups = groupedByAsset(numberColumns(table));
  const mains = groups.map((group) => mainColumn(table, group));
  const nonPrices = nonPricesAmong(
    table,
    groups.flatMap((group, at) => mains[at] ?? group),
  );
  const marked = groups.flatMap((group, at) => {
    const read = (mains[at] ? [mains[at]] : group).filter((column) => !nonPrices.has(column));
    return group.map((column) => ({
      ...column,
      isDefault: read.includes(column),
      standsForAsset: column === mains[at] || (read.length === 1 && read[0] === column && column.asset !== undefined),
    }));
  });
  const fields = (columns: Column[]) => listedNames([...new Set(columns.map(({ field }) => field))], 6);
  const [read, unread] = [marked.filter(({ isDefault }) => isDefault), marked.filter(({ isDefault }) => !isDefault)];
  const { options, notes } = table.reading;
  const reason =
    nonPrices.size > 0 ? ", which by heading and numbers hold no prices (--columns, --non-prices)" : " (--columns)";
  if (unread.length > 0 && !options.columns) notes.push(`Read ${fields(read)}, and not ${fields(unread)}${reason}.`);
  return marked.sort((one, other) => one.column - other.column);
}

import { foldName } from "../../data/columns.js";
import { listedNames } from "../../data/wording.js";
import { InputError } from "../../errors.js";
import { quote } from "../../options/field.js";
import { range, spread } from "./grid.js";
import { checkLimit } from "./limits.js";
import type { DataTable } from "./table.js";
import { namesKeys, PREFERRED_ROLES, roleOf } from "./vocabulary.js";

/** A series that the files offer. */
export interface Entry {
  name: string;
  table: DataTable;
  column: number;
  /** In long form, its places in the table's rows. */
  places?: number[];
  /** The heading, such as Close, less the asset. Asking for it gives that column of every asset. */
  field: string;
  asset?: string;
  /** Other names that it answers to. */
  aliases: string[];
  /** Whether it is read when no columns are asked for. */
  isDefault: boolean;
  /** Whether it is the one column of its asset that is read by default. */
  standsForAsset: boolean;
}

interface Column {
  column: number;
  field: string;
  asset?: string;
}

/** Splits AAPL.Close, Close_AAPL and ('Close', 'AAPL'). */
function splitHeading(heading: string): { field: string; asset: string } | undefined {
  if (roleOf(heading) || heading.length > 100) return undefined;
  const text = heading.replace(/^\('(.*)', '(.*)'\)$/, "$1 $2");
  const cuts = Array.from(text.matchAll(/[ ._:-]+/g), (cut) => [
    text.slice(0, cut.index),
    text.slice(cut.index + cut[0].length),
  ]);
  const [asset, field] =
    cuts.find(([before, after]) => before && roleOf(after)) ??
    cuts.findLast(([before, after]) => after && roleOf(before))?.toReversed() ??
    [];
  return field ? { field, asset } : undefined;
}

function groupedByAsset<Item extends { asset?: string }>(items: Item[]): Item[][] {
  const groups = new Map<string | undefined, Item[]>();
  for (const item of items) if (!groups.get(item.asset)?.push(item)) groups.set(item.asset, [item]);
  return [...groups.values()];
}

/** The one column worth analysing among an asset's open, high, low, close and volume, if that is what they are. */
function mainColumn(columns: Column[], isLong: boolean): Column | undefined {
  const roles = columns.map(({ field }) => roleOf(field));
  const best = PREFERRED_ROLES.find((role) => roles.includes(role));
  if (!best) return undefined;
  const isClear = best === "price" ? isLong || roles.includes("range") || roles.includes("volume") : true;
  const isOnlyOne =
    new Set(columns.filter((_, at) => roles[at] === best).map(({ field }) => field)).size ===
    roles.filter((role) => role === best).length;
  const hasCompany = roles.filter(Boolean).length > 1 || best === "observation" || isLong;
  return isClear && isOnlyOne && hasCompany ? columns[roles.indexOf(best)] : undefined;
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
  if (header.assets || longForm || mainColumn(plain, false)) return plain;
  const split = plain.map((column) => ({ ...column, ...splitHeading(column.field) }));
  const known = new Set(groupedByAsset(split).flatMap((group) => (mainColumn(group, false) ? group : [])));
  return split.map((column, at) => (known.has(column) ? column : plain[at]));
}

/** The ticker, in a file of one asset that repeats it on every row. */
function soleKey({ grid, rows, header, kinds }: DataTable): string | undefined {
  const column = kinds.findIndex((kind, at) => kind === "text" && namesKeys(header.names[at] ?? ""));
  const keys = new Set(spread(rows, 1000).map((row) => grid.cell(row, column)));
  return column >= 0 && keys.size === 1 ? [...keys][0] : undefined;
}

/** Without a header, four or five columns of which the second and third enclose the others are a price bar. */
function withBarNames(table: DataTable, columns: Column[]): Column[] {
  const { grid, rows, header, isDated } = table;
  if (header.row !== undefined || !isDated || columns.length < 4 || rows.length < 10) return columns;
  const bars = spread(rows, 200).map((row) => columns.slice(0, 4).map(({ column }) => Number(grid.cell(row, column))));
  const encloses = bars.every(
    ([open, high, low, close]) => low <= Math.min(open, close) && high >= Math.max(open, close),
  );
  const crosses = bars.some(([open, , , close]) => open < close) && bars.some(([open, , , close]) => open > close);
  if (!encloses || !crosses) return columns;
  return columns.map((column, at) => ({ ...column, field: ["Open", "High", "Low", "Close"][at] ?? column.field }));
}

function entriesOf(table: DataTable): Entry[] {
  const { header, longForm, reading } = table;
  const columns = withBarNames(table, numberColumns(table));
  const groups = groupedByAsset(columns);
  const mains = groups.map((group) => mainColumn(group, longForm !== undefined));
  const passedOver = groups.flatMap((group, at) => group.filter((column) => mains[at] && column !== mains[at]));
  if (passedOver.length > 0 && !reading.options.columns) {
    const fields = (some: (Column | undefined)[]) =>
      listedNames([...new Set(some.flatMap((column) => column?.field ?? []))], 6);
    reading.notes.push(`Read ${fields(mains)}, and not ${fields(passedOver)} (--columns).`);
  }
  checkLimit("columns", (longForm?.series.size ?? 1) * columns.length);
  const key = longForm ? undefined : soleKey(table);
  const series: [string | undefined, number[] | undefined][] = longForm ? [...longForm.series] : [[key, undefined]];
  return series
    .flatMap(([name, places]) =>
      groups.flatMap((group, at) =>
        group.map((column) => ({
          ...column,
          name: header.names[column.column] || column.field,
          table,
          places,
          asset: column.asset ?? name,
          aliases: [header.names, ...header.others].map((cells) => cells[column.column]).filter(Boolean),
          isDefault: !mains[at] || column === mains[at],
          standsForAsset: column === mains[at] || (group.length === 1 && (column.asset ?? name) !== undefined),
        })),
      ),
    )
    .sort((one, other) => (longForm ? 0 : one.column - other.column));
}

function stemOf(file: string): string {
  return file.replace(/^.*[\\/]/, "").replace(/(?<=.)\.[a-z]{3,4}(\.gz)?$/i, "");
}

function nameByAsset(entry: Entry, asset: string, isAlone: boolean): Entry {
  const full = `${asset} ${entry.field}`;
  const stands = entry.standsForAsset || isAlone;
  return { ...entry, name: stands ? asset : full, aliases: [...entry.aliases, full] };
}

function tally(names: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** Numbers the second and later entries of one name. */
function withDistinctNames(entries: Entry[]): Entry[] {
  const taken = new Set<string>();
  return entries.map((entry) => {
    let { name } = entry;
    for (let count = 2; taken.has(name); count++) name = `${entry.name} (${count})`;
    taken.add(name);
    if (name === entry.name) return entry;
    entry.table.reading.warnings.push(
      `A second column is named ${quote(entry.name)}, and is called ${quote(name)} here.`,
    );
    return { ...entry, name };
  });
}

/** Every series in the tables, named so that none is mistaken for another: by heading, by asset or by file. */
export function catalogueOf(tables: DataTable[]): Entry[] {
  const perTable = tables.map((table) => {
    const entries = entriesOf(table);
    if (entries.length === 0) {
      const where = table.file ? `${table.file}: ` : "";
      throw new InputError(`${where}no column holds numbers: see --separator, --header and --missing`, "separator");
    }
    const hasSeveral = new Set(entries.map(({ asset }) => asset)).size > 1;
    return entries.map((entry) => {
      if (entry.asset === undefined) return entry;
      const isNamed = hasSeveral || tables.length > 1;
      if (isNamed) return nameByAsset(entry, entry.asset, false);
      return entry.standsForAsset ? { ...entry, aliases: [...entry.aliases, entry.asset] } : entry;
    });
  });
  const uses = tally(perTable.flatMap((entries) => [...new Set(entries.map(({ name }) => name))]));
  const named = perTable.flatMap((entries, at) => {
    const clashes = entries.some(
      ({ name, standsForAsset, asset }) => uses.get(name) !== 1 || (standsForAsset && !asset),
    );
    if (tables.length === 1 || !clashes) return entries;
    const stem = stemOf(tables[at].file ?? `file ${at + 1}`);
    const isOneAsset = entries.filter(({ isDefault }) => isDefault).length === 1;
    return entries.map((entry) => {
      const field = entry.name;
      return {
        ...nameByAsset({ ...entry, field, standsForAsset: false }, stem, isOneAsset && entry.isDefault),
        field: entry.field,
      };
    });
  });
  return withDistinctNames(named);
}

function entriesNamed(entries: Entry[], wanted: string): Entry[] {
  const folded = foldName(wanted);
  const ways: ((entry: Entry, at: number) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ name }) => foldName(name) === folded,
    ({ field }) => foldName(field) === folded,
    (_, at) => String(at + 1) === wanted,
    ({ aliases }) => aliases.some((alias) => foldName(alias) === folded),
    // A code in brackets, as in "Euro short-term rate (EST.B.WT)".
    ({ name }) => foldName(name).endsWith(`(${folded})`) || foldName(name).startsWith(`${folded} (`),
  ];
  for (const way of ways) {
    const found = entries.filter(way);
    if (found.length === 1 || (found.length > 1 && way === ways[2])) return found;
    if (found.length === 0) continue;
    throw new InputError(
      `--columns: ${quote(wanted)} fits ${listedNames(found.map(({ name }) => name))}; name one`,
      "columns",
    );
  }
  const unusable = entries.find(({ table }) => table.header.names.some((name) => foldName(name) === folded));
  const fault = unusable ? `${quote(wanted)} holds no numbers to analyse` : `there is no column ${quote(wanted)}`;
  throw new InputError(`--columns: ${fault}; there are ${listedNames(entries.map(({ name }) => name))}`, "columns");
}

/** The entries that were asked for, in that order, or else the default ones. */
export function chooseEntries(entries: Entry[], wanted: string[] | undefined): Entry[] {
  if (!wanted) return entries.filter(({ isDefault }) => isDefault);
  // A name may have a comma in it.
  const whole = entries.filter(({ name }) => foldName(name).replace(/\s*,\s*/g, ",") === foldName(wanted.join(",")));
  const chosen =
    wanted.length > 1 && whole.length === 1 ? whole : wanted.flatMap((name) => entriesNamed(entries, name));
  const repeated = chosen.find((entry, at) => chosen.indexOf(entry) < at);
  if (repeated) throw new InputError(`--columns names ${quote(repeated.name)} twice`, "columns");
  return chosen;
}

import type { TidyTable, Value } from "./report.js";

/** Rows that can be had a stretch at a time, as an array's can. */
export interface Rows {
  length: number;
  slice(start: number, end: number): Value[][];
}

const sources = new WeakMap<TidyTable, Rows>();

/**
 * A table with a row for each item, made only while it is written: all of a long run's rows would double its memory.
 * To everything else, a copy to a worker included, it is a plain table.
 */
export function tidyOver<Item>(
  columns: string[],
  items: Item[],
  rowOf: (item: Item) => Value[],
  trailing = 0,
): TidyTable {
  const slice = (start: number, end: number) => items.slice(start, end).map((item) => rowOf(item));
  const table = {
    columns,
    trailing,
    get rows() {
      return slice(0, items.length);
    },
  };
  sources.set(table, { length: items.length, slice });
  return table;
}

export function rowsOf(table: TidyTable): Rows {
  return sources.get(table) ?? table.rows;
}

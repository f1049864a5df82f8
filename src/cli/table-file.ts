import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError } from "../errors.js";
import { readTable } from "../io/table/read.js";
import type { Table } from "../lcp/table.js";
import { causeOf } from "../store/atomic-file.js";

/** Reads a table's JSON file, or standard input for "-". */
export async function loadTable(path: string): Promise<Table> {
  if (path === "-") return readTable(await buffer(process.stdin), "standard input");
  const bytes = await readFile(path).catch((error) => {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`, "table");
  });
  return readTable(bytes, path);
}

import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError } from "../../base/errors.js";
import { causeOf } from "../../base/platform/atomic-file.js";
import { readTable } from "../../calibration/table/read.js";
import type { Table } from "../../lcp/table.js";

/** Reads a table's JSON file, or standard input for "-". */
export async function loadTable(path: string): Promise<Table> {
  if (path === "-") return readTable(await buffer(process.stdin), "standard input");
  const bytes = await readFile(path).catch((error) => {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`, "table");
  });
  return readTable(bytes, path);
}

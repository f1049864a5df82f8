import { InputError } from "../../base/errors.js";
import { causeOf } from "../../base/platform/atomic-file.js";
import { JSON_LIMITS, TOO_LARGE } from "../../calibration/json-limits.js";
import { readTable } from "../../calibration/table/read.js";
import type { Table } from "../../lcp/table.js";
import { bytesOf } from "./data.js";

/** Reads a table's JSON file, or standard input for "-". */
export async function loadTable(path: string): Promise<Table> {
  const name = path === "-" ? "standard input" : path;
  const bytes = await bytesOf(path, (size) => {
    if (size > JSON_LIMITS.bytes) throw new Error(`${TOO_LARGE} for a table`);
  }).catch((error) => {
    throw new InputError(`cannot read ${name}: ${causeOf(error)}`, "table");
  });
  return readTable(bytes, name);
}

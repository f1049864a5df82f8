import { InputError } from "../../base/errors.js";

const LIMITS = { bytes: 250_000_000, rows: 5_000_000, columns: 20_000, cells: 50_000_000 };

/** Refuses a count past its limit. */
export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  const limit = what === "bytes" ? `${LIMITS.bytes / 1e6} MB` : `${LIMITS[what].toLocaleString("en-US")} ${what}`;
  throw new InputError(`the data are past the limit of ${limit}: save the rows and columns that you need on their own`);
}

import { InputError } from "../errors.js";
import { type DataFile, type ReadOptions, readSeries } from "../io/read/index.js";
import type { Weights } from "./weights.js";

export function readWeights(
  file: DataFile,
  { columns: _columns, from: _from, to: _to, ...format }: ReadOptions = {},
): Weights {
  try {
    return readSeries([file], format);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--weights: ${error.message}`, "weights") : error;
  }
}

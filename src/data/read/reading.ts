import { InputError } from "../../base/errors.js";
import type { ReadOptions } from "./options.js";

/** The user's options, and the record of what was chosen where they left it open. */
export interface Reading {
  options: ReadOptions;
  notes: string[];
  warnings: string[];
}

/** Runs `work`, and puts the file's name before any refusal. */
export function inFile<Result>(name: string | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw name && error instanceof InputError ? new InputError(`${name}: ${error.message}`, error.option) : error;
  }
}

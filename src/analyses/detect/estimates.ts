import type { Estimate } from "../../models/model.js";

export type Scalar = number | boolean | null;

/** One entry for each number: `unmixing_2_3` is row 2, column 3. */
export function flattenEstimate(estimate: Estimate): [name: string, value: Scalar][] {
  const flatten = (name: string, value: Estimate[string]): [string, Scalar][] =>
    Array.isArray(value) ? value.flatMap((item, index) => flatten(`${name}_${index + 1}`, item)) : [[name, value]];
  return Object.entries(estimate).flatMap(([name, value]) => flatten(name, value));
}

export function scalarsOf(estimate: Estimate): [name: string, value: Scalar][] {
  return Object.entries(estimate).filter((entry): entry is [string, Scalar] => !Array.isArray(entry[1]));
}

export function matricesOf(estimate: Estimate): [name: string, rows: number[][]][] {
  return Object.entries(estimate).filter(
    (entry): entry is [string, number[][]] => Array.isArray(entry[1]) && Array.isArray(entry[1][0]),
  );
}

/** "logLikelihood" as "log likelihood". */
export function headingOf(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

// The numbers in a fit, as one list.
import type { Estimate } from "../model.js";
import type { Parameters } from "./definition.js";

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** The same shape with plain arrays, and each number replaced. */
function mapValue(value: unknown, replace: (value: number) => number | null): unknown {
  if (isList(value)) return Array.from(value, (item) => mapValue(item, replace));
  return typeof value === "number" ? replace(value) : value;
}

export function mapNumbers(fit: Parameters, replace: (value: number, index: number) => number | null): Estimate {
  let index = 0;
  const entries = Object.entries(fit).map(([key, value]) => [key, mapValue(value, (item) => replace(item, index++))]);
  return Object.fromEntries(entries);
}

export function withNumbers(fit: Parameters, numbers: number[]): Parameters {
  return mapNumbers(fit, (_, index) => numbers[index]) as Parameters;
}

/** Each number or other leaf, named as a CSV file names it: `ar_2` is the second of `ar`. */
export function leavesOf(fit: Parameters): [name: string, value: unknown][] {
  const flatten = (name: string, value: unknown): [string, unknown][] =>
    isList(value) ? Array.from(value).flatMap((item, index) => flatten(`${name}_${index + 1}`, item)) : [[name, value]];
  return Object.entries(fit).flatMap(([name, value]) => flatten(name, value));
}

export function numbersOf(fit: Parameters): Map<string, number> {
  return new Map(leavesOf(fit).filter((leaf): leaf is [string, number] => typeof leaf[1] === "number"));
}

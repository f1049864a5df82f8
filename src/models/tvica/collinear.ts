import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { listedNames } from "../../base/wording.js";
import { labelOf, type Observations } from "../../data/series.js";

/** A column that others explain to this share of its size holds nothing of its own but a file's rounding. */
const MIN_OWN_SHARE = 2e-5;
/** Columns with a smaller weight than this in a combination are not named. */
const MIN_NAMED_WEIGHT = 1e-3;
/** Beyond this, summed values are not log prices, and a few of their exponentials would outweigh all the rest. */
const MAX_LOG_PRICE = 8;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < a.length; t++) sum += a[t] * b[t];
  return sum;
}

export function largestSize(column: Float64Array): number {
  return column.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

function subtract(from: Float64Array, factor: number, other: Float64Array): void {
  for (let t = 0; t < from.length; t++) from[t] -= factor * other[t];
}

/** The first column that earlier ones add up to, and those, by Gram–Schmidt. */
export function firstDependence(columns: Float64Array[]): { column: number; on: number[] } | undefined {
  const basis: { vector: Float64Array; weights: Float64Array }[] = [];
  for (const [index, column] of columns.entries()) {
    const size = largestSize(column);
    const scaled = column.map((value) => value / size);
    const norm = Math.sqrt(dot(scaled, scaled));
    const vector = scaled.map((value) => value / norm);
    const weights = Float64Array.from(columns, (_, other) => Number(other === index));
    for (const earlier of basis) {
      const share = dot(vector, earlier.vector) / dot(earlier.vector, earlier.vector);
      subtract(vector, share, earlier.vector);
      subtract(weights, share, earlier.weights);
    }
    if (Math.sqrt(dot(vector, vector)) < MIN_OWN_SHARE) {
      const on = [...basis.keys()].filter((other) => Math.abs(weights[other]) > MIN_NAMED_WEIGHT);
      return { column: index, on };
    }
    basis.push({ vector, weights });
  }
  return undefined;
}

/** The changes of the prices that these log returns lead to. A sum of prices shows here, and not in the returns. */
function priceChanges(columns: Float64Array[]): Float64Array[] {
  let widest = 0;
  const changes = columns.map((column) => {
    let logPrice = 0;
    return column.map((value) => {
      const change = Math.exp(logPrice) * Math.expm1(value);
      logPrice += value;
      widest = Math.max(widest, Math.abs(logPrice));
      return change;
    });
  });
  return widest < MAX_LOG_PRICE ? changes : [];
}

/** Refuses observations `first` to `last` if a column is constant there, or a combination of others. */
export function refuseCollinear(observations: Observations, first: number, last: number): void {
  const { names } = observations;
  const columns = observations.columns.map((column) => column.subarray(first, last + 1));
  const whole = columns[0].length === observations.columns[0].length;
  const refuse = (fault: string) => {
    const span = whole ? "" : ` from ${labelOf(observations, first)} to ${labelOf(observations, last)}`;
    const cure = `leave it out with --columns${whole ? "" : ", or cut the data with --from or --to"}`;
    return new InputError(`${fault}${span}, so it holds no independent component: ${cure}`, "columns");
  };
  const constant = columns.findIndex((column) => column.every((value) => value === column[0]));
  if (constant >= 0) throw refuse(`the return of ${quote(names[constant])} is constant`);
  const found = firstDependence(columns) ?? (whole ? firstDependence(priceChanges(columns)) : undefined);
  if (!found) return;
  const others = listedNames(found.on.map((index) => names[index]));
  const relation = found.on.length === 1 ? "a copy or multiple" : "a linear combination";
  throw refuse(`${quote(names[found.column])} is collinear: it is ${relation} of ${others}`);
}

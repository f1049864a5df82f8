import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { type Columns, centred, combine, dot, firstRows, rootMeanSquare } from "../../base/numeric/columns.js";
import type { RunControl } from "../../base/progress.js";
import { counted, listedNames } from "../../base/wording.js";
import { labelOf, type Observations } from "../../data/series.js";
import { tradingDays } from "./ghica/ghica.js";
import { pacer } from "./paced.js";

/** Back-tests and covariance series start after this many returns. */
const WARM_UP = 300;
const MIN_RETURNS = 100;
const RETURNS_PER_ASSET = 3;
/** Squares of returns beyond these sizes would leave the range of a double. */
const SIZES = { min: 1e-50, max: 1e50 };
/** A column counts as made of the others when they leave less than this share of its standard deviation. */
const DEPENDENT = 1e-5;

function returnsNeeded(assets: number): number {
  return Math.max(MIN_RETURNS, RETURNS_PER_ASSET * assets);
}

export function warmUp(assets: number): number {
  return Math.max(WARM_UP, returnsNeeded(assets));
}

/** The first column that is a linear function of those before it, and then the ones that it draws on. */
async function firstDependence(standard: Columns, control: RunControl): Promise<number[] | undefined> {
  const pace = pacer("columns checked", standard.length, control);
  const basis: Columns = [];
  /** Each basis vector in terms of the columns. */
  const coefficients: Columns = [];
  for (const [index, column] of standard.entries()) {
    await pace(index);
    const steps = [1, ...basis.map((vector) => -dot(vector, column) / column.length)];
    const rest = combine([column, ...basis], steps);
    const combination = combine([Float64Array.from(standard, (_, j) => Number(j === index)), ...coefficients], steps);
    const size = rootMeanSquare(rest);
    if (size < DEPENDENT)
      return [index, ...basis.map((_, j) => j).filter((j) => Math.abs(combination[j]) > 100 * DEPENDENT)];
    basis.push(rest.map((value) => value / size));
    coefficients.push(combination.map((value) => value / size));
  }
  return undefined;
}

/** Refuses data whose first `known` returns cannot be fitted. */
export async function checkFittable(observations: Observations, known: number, control: RunControl): Promise<void> {
  const { names, rows } = observations;
  const columns = firstRows(observations.columns, known);
  const where = known < rows.length ? ` up to ${labelOf(observations, known - 1)}, where the back-test first fits` : "";
  const cure = known < rows.length ? "see --columns and --from" : "pick the others with --columns";

  const [needed, moving] = [returnsNeeded(names.length), tradingDays(columns).length];
  if (moving < needed) {
    const found = `the data have ${moving}${moving < known ? " that are not all zero" : ""}${where}`;
    throw new InputError(`the risk of ${counted(names.length, "asset")} needs ${needed} returns, and ${found}`);
  }
  const standard = columns.map((column, index) => {
    const name = quote(names[index]);
    const largest = observations.columns[index].reduce((max, value) => Math.max(max, Math.abs(value)), 0);
    if (largest > SIZES.max || (largest > 0 && largest < SIZES.min)) {
      throw new InputError(
        `the returns of ${name} reach ${largest}: rescale them to between ${SIZES.min} and ${SIZES.max}`,
      );
    }
    const deviations = centred(column);
    const spread = rootMeanSquare(deviations);
    if (spread > 1e-9 * rootMeanSquare(column)) return deviations.map((value) => value / spread);
    throw new InputError(`the returns of ${name} are constant${where}: ${cure}`, "columns");
  });
  const aboutZero = columns.map((column) => combine([column], [1 / rootMeanSquare(column)]));
  const dependence = (await firstDependence(standard, control)) ?? (await firstDependence(aboutZero, control)) ?? [];
  const [dependent, ...others] = dependence.map((index) => names[index]);
  if (dependent === undefined) return;
  const relation = `${others.length > 1 ? "a linear combination" : "a copy or multiple"} of ${listedNames(others)}`;
  throw new InputError(`in its returns, ${quote(dependent)} is ${relation}${where}: ${cure}`, "columns");
}

export function checkBacktestLength(observations: Observations, start: number, horizon: number): void {
  const { rows, names } = observations;
  if (rows.length >= start + horizon) return;
  if (start > warmUp(names.length)) {
    const end = labelOf(observations, rows.length - 1);
    throw new InputError(`--weights start too late to leave a period to back-test: the data end on ${end}`, "weights");
  }
  const reason = `it starts after ${start}, and tests periods of ${horizon}`;
  throw new InputError(
    `a back-test needs ${start + horizon} returns, and the data have ${rows.length}: ${reason}`,
    "backtest",
  );
}

import { inverse, type Matrix } from "ml-matrix";
import { largestSize } from "./collinear.js";
import { Solver } from "./solver.js";

export type IcaFit = {
  /** B, with a row for each component: component j is Σ_i B[j][i] · x_i. */
  unmixing: number[][];
  /** B's inverse, with a row for each series. */
  mixing: number[][];
  logLikelihood: number;
  converged: boolean;
};

let shared: Solver | undefined;

/**
 * Hands the `count` observations up to index `newest` to the double-precision solver, each column in a unit of its own
 * size. There is one such solver, so its series lasts until the next call.
 */
export function loadSeries(
  columns: Float64Array[],
  newest: number,
  count: number,
): { solver: Solver; units: number[] } {
  shared ??= new Solver("double");
  shared.reset(columns.length, count);
  const loaded = shared.columns;
  const units = columns.map((column, index) => {
    const unit = largestSize(column.subarray(newest + 1 - count, newest + 1)) || 1;
    for (let age = 0; age < count; age++) loaded[index][age] = column[newest - age] / unit;
    return unit;
  });
  return { solver: shared, units };
}

/** The components by falling size of their column in the mixing matrix, each with its largest loading positive. */
function inStandardOrder(unmixing: Matrix, mixing: Matrix): Pick<IcaFit, "unmixing" | "mixing"> {
  const components = mixing
    .transpose()
    .to2DArray()
    .map((loadings, index) => {
      const sign = Math.max(...loadings) >= -Math.min(...loadings) ? 1 : -1;
      return { index, sign, size: Math.hypot(...loadings) };
    })
    .sort((a, b) => b.size - a.size);
  return {
    unmixing: components.map(({ index, sign }) => unmixing.getRow(index).map((value) => sign * value)),
    mixing: mixing.to2DArray().map((row) => components.map(({ index, sign }) => sign * row[index])),
  };
}

/** Static ICA on the `count` observations up to index `newest`: by default, on all. Columns are oldest first. */
export function fitIca(columns: Float64Array[], newest = columns[0].length - 1, count = newest + 1): IcaFit {
  const { solver, units } = loadSeries(columns, newest, count);
  const fit = solver.fitNewest(count);
  const matrix = solver.matrixOf(fit);
  const mixing = inverse(matrix).mulColumnVector(units);
  return {
    ...inStandardOrder(matrix.divRowVector(units), mixing),
    logLikelihood: fit.logLikelihood - count * units.reduce((sum, unit) => sum + Math.log(unit), 0),
    converged: solver.unconverged === 0,
  };
}

/** A column for each row of `matrix`: that row's combination of `columns`. It mixes as well as it unmixes. */
export function combineColumns(matrix: number[][], columns: Float64Array[]): Float64Array[] {
  return matrix.map((row) => columns[0].map((_, t) => row.reduce((sum, weight, i) => sum + weight * columns[i][t], 0)));
}

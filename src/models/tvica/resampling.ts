import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { rootMeanSquare, secondMoments, transform } from "../../base/numeric/columns.js";
import { poolColumn, type Resampled, withoutRegimes } from "../../lcp/pool.js";
import type { Resampling } from "../model.js";
import { fitIca } from "./ica.js";
import type { TvicaSettings } from "./settings.js";

/** √(x' S⁻¹ x) of each row, with S the mean of x x'. */
function mahalanobisSizes(columns: Float64Array[]): Float64Array {
  const scaled = columns.map((column) => {
    const scale = rootMeanSquare(column);
    return column.map((value) => value / scale);
  });
  const root = new CholeskyDecomposition(new Matrix(secondMoments(scaled))).lowerTriangularMatrix;
  const white = transform(inverse(root).to2DArray(), scaled);
  return white[0].map((_, t) => Math.hypot(...white.map((column) => column[t])));
}

export const tvicaResampling: Resampling<TvicaSettings> = {
  lawSettings: ["nig", "mixing"],
  // Rows stay whole, so that the dependence between the components stays.
  pool: (_, { columns }) => ({ pool: withoutRegimes(columns, mahalanobisSizes(columns)).map(poolColumn) }),
};

/** The pool unmixed by its own fit. The statistic is the same on these rows, and θ* is the identity. */
export function poolComponents({ pool }: Resampled): Float64Array[] {
  const columns = pool.map((column) => Float64Array.from(column));
  return transform(fitIca(columns).unmixing, columns);
}

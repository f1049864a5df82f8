import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { type Columns, rootMeanSquare, secondMoments, transform } from "../../base/numeric/columns.js";
import { counted } from "../../base/wording.js";
import { PoolError, poolColumn, type Resampled, withoutRegimes } from "../../lcp/pool.js";
import type { Resampling } from "../model.js";
import { firstDependence } from "./collinear.js";
import { fitIca } from "./ica.js";
import { PoolRows } from "./pool-rows.js";
import type { TvicaSettings } from "./settings.js";

/** Series that have a singular segment are drawn again. Beyond this share, that would change the null. */
const MAX_SINGULAR_SHARE = 0.02;

/** √(x' S⁻¹ x) of each row, with S the mean of x x'. */
function mahalanobisSizes(columns: Columns): Float64Array {
  const scaled = columns.map((column) => {
    const scale = rootMeanSquare(column);
    return column.map((value) => value / scale);
  });
  const root = new CholeskyDecomposition(new Matrix(secondMoments(scaled))).lowerTriangularMatrix;
  const white = transform(inverse(root).to2DArray(), scaled);
  return white[0].map((_, t) => Math.hypot(...white.map((column) => column[t])));
}

/** The first column that is all zero or a combination of others, or −1. */
function redundantColumn(columns: Columns): number {
  const zero = columns.findIndex((column) => column.every((value) => value === 0));
  return zero >= 0 ? zero : (firstDependence(columns)?.column ?? -1);
}

/** The pool unmixed by its own fit. The statistic is the same on these rows, and θ* is the identity. */
export function poolRows(settings: TvicaSettings, { pool }: Resampled): PoolRows {
  const damaged = (fault: string) => new InputError(`the table's pool ${fault}: calibrate again`, "table");
  if (pool.length !== settings.dimension) {
    throw damaged(`has ${counted(pool.length, "column")}, but its model has dimension ${settings.dimension}`);
  }
  if (pool.some((column) => column.length !== pool[0].length)) throw damaged("has columns of different lengths");
  const columns = pool.map((column) => Float64Array.from(column));
  const redundant = redundantColumn(columns);
  if (redundant >= 0) throw damaged(`is singular, since column ${redundant + 1} is zero or a combination of others`);
  return new PoolRows(settings, transform(fitIca(columns).unmixing, columns));
}

function whySingular(columns: Columns, names: string[]): string {
  const count = columns[0].length;
  const zeros = columns.map((column) => column.filter((value) => value === 0).length);
  const most = Math.max(...zeros);
  if (most < count / 5) return `the pool has only ${count} rows, and they repeat`;
  return `${most} of the newest ${count} returns of ${quote(names[zeros.indexOf(most)])} are zero`;
}

export const tvicaResampling: Resampling<TvicaSettings> = {
  lawSettings: ["nig", "mixing"],
  replacesFit: true,
  pool(settings, { columns, names }) {
    const redundant = redundantColumn(columns);
    if (redundant >= 0) {
      const returns = `the newest ${columns[0].length} returns of ${quote(names[redundant])}`;
      throw new PoolError(`${returns} are zero or a combination of other columns`);
    }
    // Rows stay whole, so that the dependence between the components stays.
    const resampled = { pool: withoutRegimes(columns, mahalanobisSizes(columns)).map(poolColumn) };
    const share = poolRows(settings, resampled).singularShare();
    if (share <= MAX_SINGULAR_SHARE) return resampled;
    const cure = settings.margin < settings.lengths[0] ? "--margin" : "--m0";
    throw new PoolError(
      `${whySingular(columns, names)}, so about ${Math.round(100 * share)}% of the resampled series would have a ` +
        `part with too few distinct rows to fit ${settings.dimension} components (a larger ${cure} may cure that)`,
    );
  },
};

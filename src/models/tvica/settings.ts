import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { InputError } from "../../base/errors.js";
import type { ValuesOf } from "../../base/field.js";
import { resolveLadder } from "../../lcp/ladder.js";
import type { NigShape } from "../nig-field.js";
import type { tvicaFields } from "./fields.js";

/** Time-varying ICA: independent NIG sources, mixed by a matrix that is constant under the null. */
export interface TvicaOptions {
  name: "tvica";
  /** Number of series, from 2 to 50 (to 20 on a GPU). By default that of `mixing` or `nig`, or else 10. */
  dimension?: number;
  /** α and β of all the sources, or of each. Default [1.5, 0]. */
  nig?: NigShape | NigShape[];
  /** A in x = A z, with a row for each series. Null, the default, is the identity. */
  mixing?: number[][] | null;
  /** Older observations that each test adds to its window. Default max(25, 2.5 × dimension). */
  margin?: number;
  m0?: number;
  growth?: number;
  steps?: number;
  lengths?: number[];
}

export type TvicaSettings = {
  name: "tvica";
  dimension: number;
  /** One shape for all the sources, or one for each. */
  nig: NigShape[];
  mixing: number[][] | null;
  margin: number;
  lengths: number[];
};

const LADDER = { m0: 200, growth: 1.25, steps: 5, round: Math.round, extraRungs: 0 };
const MAX_CONDITION = 1e13;

/** Each row over its largest entry, which takes the series' units out of a mixing matrix. */
export function withoutUnits(mixing: number[][]): Matrix {
  return new Matrix(mixing.map((row) => row.map((value) => value / (Math.max(...row.map(Math.abs)) || 1))));
}

function checkMixing(mixing: number[][], dimension: number): void {
  if (mixing.length !== dimension) {
    throw new InputError(`--mixing has ${mixing.length} rows, but the dimension is ${dimension}`, "mixing");
  }
  if (!(new SingularValueDecomposition(withoutUnits(mixing)).condition < MAX_CONDITION)) {
    throw new InputError("--mixing is singular: one of its rows is a combination of the others", "mixing");
  }
}

export function resolveSettings(given: ValuesOf<typeof tvicaFields>): TvicaSettings {
  const { nig = [[1.5, 0]], mixing = null } = given;
  const dimension = given.dimension ?? mixing?.length ?? (nig.length > 1 ? nig.length : 10);
  if (nig.length !== 1 && nig.length !== dimension) {
    throw new InputError(
      `--nig is given ${nig.length} times for ${dimension} sources: give it once, or once each`,
      "nig",
    );
  }
  if (mixing) checkMixing(mixing, dimension);
  const margin = given.margin ?? Math.max(25, Math.ceil(2.5 * dimension));
  const lengths = resolveLadder(given, LADDER);
  const least = `at least ${dimension + 2} for ${dimension} series`;
  if (margin < dimension + 2) throw new InputError(`--margin must be ${least}, not ${margin}`, "margin");
  if (lengths[0] < dimension + 2) {
    const option = given.lengths ? "lengths" : "m0";
    throw new InputError(`--${option}: the shortest window must be ${least}, not ${lengths[0]}`, option);
  }
  return { name: "tvica", dimension, nig, mixing, margin, lengths };
}

/** The shape of each source. */
export function shapesOf({ nig, dimension }: TvicaSettings): NigShape[] {
  return Array.from({ length: dimension }, (_, index) => nig[index % nig.length]);
}

export function seriesLength({ lengths, margin }: TvicaSettings): number {
  return lengths[lengths.length - 1] + margin;
}

export function describeSettings({ dimension, nig, mixing, margin }: TvicaSettings): string {
  const short = (value: number) => Number(value.toPrecision(4));
  const alphas = nig.map(([alpha]) => short(alpha));
  const sources =
    nig.length === 1
      ? `NIG(${nig[0].map(short).join(", ")}) sources`
      : `NIG sources with alpha from ${Math.min(...alphas)} to ${Math.max(...alphas)}`;
  return `${dimension} ${sources}, ${mixing ? "mixed" : "unmixed"}, margin ${margin}`;
}

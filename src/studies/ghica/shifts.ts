// Series whose covariance jumps between three matrices. The slides give neither the matrices nor the dates.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { type Columns, rootMeanSquare, secondMoments, transform } from "../../base/numeric/columns.js";
import { keyFromSeed } from "../../base/numeric/philox.js";
import { normalOf } from "../../base/numeric/variates.js";
import { sampleSources } from "../../models/tvica/sources.js";

export const DAYS = 1900;
const FIRST_SHIFT = 400;
const BETWEEN_SHIFTS = 300;

export const SHIFTS = `after day ${FIRST_SHIFT} and then every ${BETWEEN_SHIFTS} days`;

/** With common axes, one mixing matrix fits every regime, as GHICA supposes. With unrelated ones, none does. */
export const DESIGNS = ["common axes", "unrelated axes"] as const;
export type Design = (typeof DESIGNS)[number];

export function regimeOn(day: number): number {
  return day < FIRST_SHIFT ? 0 : (1 + Math.floor((day - FIRST_SHIFT) / BETWEEN_SHIFTS)) % 3;
}

/** The axes and eigenvalues of the correlation of as many normal observations as there are series. */
function randomCorrelation(size: number, random: seedrandom.PRNG): EigenvalueDecomposition {
  const columns = Array.from({ length: size }, () =>
    Float64Array.from({ length: size }, () => normalOf(random.int32())),
  );
  const scaled = columns.map((column) => column.map((value) => value / rootMeanSquare(column)));
  return new EigenvalueDecomposition(secondMoments(scaled), { assumeSymmetric: true });
}

function rootOf(axes: Matrix, eigenvalues: number[]): Matrix {
  const spreads = eigenvalues.map((value) => Math.sqrt(Math.max(value, 0)));
  return axes.clone().mulRowVector(spreads).mmul(axes.transpose());
}

export interface ShiftSample {
  returns: Columns;
  /** By regime; the first is the identity. */
  covariances: number[][][];
}

export function simulateShifts(size: number, design: Design, seed: string): ShiftSample {
  const random = seedrandom(seed);
  const [second, third] = [randomCorrelation(size, random), randomCorrelation(size, random)];
  const roots = [
    Matrix.eye(size),
    rootOf(second.eigenvectorMatrix, second.realEigenvalues),
    design === "common axes"
      ? rootOf(second.eigenvectorMatrix, third.realEigenvalues.toReversed())
      : rootOf(third.eigenvectorMatrix, third.realEigenvalues),
  ];
  const shapes = Array.from({ length: size }, (): [number, number] => [1 + random(), 0]);
  const sources = sampleSources(shapes, DAYS, keyFromSeed(seed), 0);
  const mixed = roots.map((root) => transform(root.to2DArray(), sources));
  return {
    returns: sources.map((column, i) => column.map((_, day) => mixed[regimeOn(day)][i][day])),
    covariances: roots.map((root) => root.mmul(root).to2DArray()),
  };
}

import { Matrix, QrDecomposition } from "ml-matrix";
import { shapesOf, type TvicaSettings, withoutUnits } from "./settings.js";
import { bestScale, type Source, sourceOf } from "./sources.js";

/** The null as the kernels simulate it. */
export interface Null {
  sources: Source[];
  /**
   * Q in A = L Q, with L triangular. Whitening would cancel L exactly, so it is never applied, and single precision
   * loses nothing to a badly conditioned A.
   */
  rotation: Matrix;
  /** θ* for data mixed by `rotation`. */
  truth: { matrix: Matrix; logDet: number };
}

export function nullOf(settings: TvicaSettings): Null {
  const { mixing, dimension, nig } = settings;
  const inverse = mixing
    ? new QrDecomposition(withoutUnits(mixing).transpose()).orthogonalMatrix
    : Matrix.eye(dimension);
  const distinctScales = nig.map(bestScale);
  const scales = Array.from({ length: dimension }, (_, index) => distinctScales[index % nig.length]);
  return {
    sources: shapesOf(settings).map(sourceOf),
    rotation: inverse.transpose(),
    truth: { matrix: inverse.mulColumnVector(scales), logDet: scales.reduce((sum, scale) => sum + Math.log(scale), 0) },
  };
}

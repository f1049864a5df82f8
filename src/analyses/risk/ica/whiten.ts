import { EigenvalueDecomposition, type Matrix } from "ml-matrix";
import { type Columns, rootMeanSquare, secondMoments, transform } from "../../../base/numeric/columns.js";

function eigenOf(symmetric: number[][] | Matrix): EigenvalueDecomposition {
  return new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
}

/** The symmetric inverse square root of a positive definite matrix. */
export function inverseRoot(symmetric: number[][] | Matrix): Matrix {
  const { eigenvectorMatrix: vectors, realEigenvalues: values } = eigenOf(symmetric);
  return vectors
    .clone()
    .mulRowVector(values.map((value) => 1 / Math.sqrt(value)))
    .mmul(vectors.transpose());
}

/**
 * Whitens, and then turns to the axes of the fourth moments (FOBI), the heaviest first. Up to their signs, the series
 * that come out depend neither on the columns' order nor on their units, and so nor does a search that starts there.
 */
export function whiten(deviations: Columns): { whitening: Matrix; white: Columns } {
  const spreads = deviations.map(rootMeanSquare);
  const standard = deviations.map((column, j) => column.map((value) => value / spreads[j]));
  const root = inverseRoot(secondMoments(standard));
  const sphered = transform(root.to2DArray(), standard);
  const radii = sphered[0].map((_, t) => Math.sqrt(sphered.reduce((sum, column) => sum + column[t] ** 2, 0)));
  const fourthMoments = secondMoments(sphered.map((column) => column.map((value, t) => value * radii[t])));
  const axes = eigenOf(fourthMoments).eigenvectorMatrix.transpose().flipColumns();
  return { whitening: axes.mmul(root).divRowVector(spreads), white: transform(axes.to2DArray(), sphered) };
}

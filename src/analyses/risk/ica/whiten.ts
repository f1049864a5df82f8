import { EigenvalueDecomposition, type Matrix } from "ml-matrix";
import { type Columns, rootMeanSquare } from "../../../base/numeric/columns.js";
import type { RunControl } from "../../../base/progress.js";
import { secondMomentsPaced, transformPaced } from "../paced.js";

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
export async function whiten(deviations: Columns, control: RunControl): Promise<{ whitening: Matrix; white: Columns }> {
  const spreads = deviations.map(rootMeanSquare);
  const standard = deviations.map((column, j) => column.map((value) => value / spreads[j]));
  const root = inverseRoot(await secondMomentsPaced(standard, control));
  const sphered = await transformPaced(root.to2DArray(), standard, control);
  const radii = sphered[0].map((_, t) => Math.sqrt(sphered.reduce((sum, column) => sum + column[t] ** 2, 0)));
  const weighted = sphered.map((column) => column.map((value, t) => value * radii[t]));
  const fourthMoments = await secondMomentsPaced(weighted, control);
  const axes = eigenOf(fourthMoments).eigenvectorMatrix.transpose().flipColumns();
  const white = await transformPaced(axes.to2DArray(), sphered, control);
  return { whitening: axes.mmul(root).divRowVector(spreads), white };
}

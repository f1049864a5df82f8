import { Matrix, pseudoInverse } from "ml-matrix";
import { type Columns, dot, mean, rootMeanSquare } from "./columns.js";

/** The mean fourth power over the squared mean square: 3 for normal values. */
export function kurtosisOf(values: ArrayLike<number>): number {
  const scale = rootMeanSquare(values);
  return scale > 0 ? mean(Float64Array.from(values, (value) => (value / scale) ** 4)) : 3;
}

/**
 * The relative standard error of a scale that is estimated from these residuals. A short window seldom shows its tails,
 * so the kurtosis of a longer stretch of the data is a floor under its own.
 */
export function relativeScaleError(residuals: ArrayLike<number>, terms: number, minKurtosis = 3): number {
  return 0.5 * Math.sqrt((Math.max(kurtosisOf(residuals), minKurtosis) - 1) / (residuals.length - terms));
}

/** White's covariance of least-squares coefficients (HC1), which holds under heavy tails and unequal variances. */
export function sandwichCovariance(regressors: Columns, residuals: Float64Array): number[][] {
  const scales = regressors.map((column) => rootMeanSquare(column) || 1);
  const scaled = regressors.map((column, j) => column.map((value) => value / scales[j]));
  const scores = scaled.map((column) => column.map((value, t) => value * residuals[t]));
  const gram = (columns: Columns) => new Matrix(columns.map((one) => columns.map((other) => dot(one, other))));
  const bread = pseudoInverse(gram(scaled));
  const inflation = residuals.length / (residuals.length - regressors.length);
  const covariance = bread.mmul(gram(scores)).mmul(bread).mul(inflation);
  return covariance.divRowVector(scales).divColumnVector(scales).to2DArray();
}

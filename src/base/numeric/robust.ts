import { Matrix, pseudoInverse } from "ml-matrix";
import { type Columns, centred, dot, mean, quadraticForm, rootMeanSquare } from "./columns.js";

export function skewnessOf(values: Float64Array): number {
  const deviations = centred(values);
  return mean(deviations.map((value) => value ** 3)) / rootMeanSquare(deviations) ** 3;
}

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

/**
 * White's covariance of least-squares coefficients, which holds under heavy tails and unequal variances. A fit takes
 * its leverage's share out of each squared residual, all of it at a dummy's only event, so the pooled variance refills that.
 */
export function sandwichCovariance(regressors: Columns, residuals: Float64Array): number[][] {
  const scales = regressors.map((column) => rootMeanSquare(column) || 1);
  const scaled = regressors.map((column, j) => column.map((value) => value / scales[j]));
  const gram = (columns: Columns) => new Matrix(columns.map((one) => columns.map((other) => dot(one, other))));
  const bread = pseudoInverse(gram(scaled));
  const inverse = bread.to2DArray();
  const pooled = dot(residuals, residuals) / (residuals.length - regressors.length);
  const sizes = residuals.map((residual, t) => {
    const leverage = quadraticForm(
      inverse,
      scaled.map((column) => column[t]),
    );
    return Math.sqrt(residual * residual + leverage * pooled);
  });
  const scores = scaled.map((column) => column.map((value, t) => value * sizes[t]));
  return bread.mmul(gram(scores)).mmul(bread).divRowVector(scales).divColumnVector(scales).to2DArray();
}

import { determinant, Matrix } from "ml-matrix";
import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { combineColumns } from "../../../src/models/tvica/ica.js";
import { tvica } from "../../../src/models/tvica/index.js";
import { sampleSources } from "../../../src/models/tvica/sources.js";
import { tvicaSettings } from "../../support/hypothesis.js";

export const KEY = keyFromSeed("critval");

/** Independent NIG(1.5, 0) columns. */
export function sources(dimension, length, replication = 0) {
  return sampleSources(new Array(dimension).fill([1.5, 0]), length, KEY, replication);
}

/** A dense matrix with this condition number: graded singular values between two cosine transforms. */
export function mixingMatrix(dimension, condition) {
  const entries = (of) =>
    new Matrix(dimension, dimension).apply(function (i, j) {
      this.set(i, j, of(i, j));
    });
  const orthogonal = entries(
    (i, j) => Math.cos((Math.PI * (i + 0.5) * j) / dimension) * Math.sqrt((j ? 2 : 1) / dimension),
  );
  const singularValues = entries((i, j) => (i === j ? condition ** (-i / (dimension - 1)) : 0));
  return orthogonal.mmul(singularValues).mmul(orthogonal).to2DArray();
}

/** Mixed sources of about the size of daily returns. */
export function returns(dimension, length, replication = 0) {
  const mixing = Matrix.mul(mixingMatrix(dimension, 4), 0.02).to2DArray();
  return combineColumns(mixing, sources(dimension, length, replication));
}

/** Sources with tails about as heavy as those of stocks. */
export function heavyReturns(dimension, length) {
  return combineColumns(mixingMatrix(dimension, 4), sampleSources(new Array(dimension).fill([1, 0]), length, KEY, 0));
}

export function observationsOf(columns) {
  const names = columns.map((_, index) => `S${index + 1}`);
  return { columns, names, rows: Array.from(columns[0], (_, t) => t + 1), notes: [], warnings: [] };
}

/** Every step's statistic at the newest observation. */
export function statisticsOn(columns, options = {}) {
  const settings = tvicaSettings({ dimension: columns.length, ...options });
  const lookBack = tvica.lookBack(settings, observationsOf(columns), columns[0].length - 1);
  return settings.lengths.slice(1).map((_, index) => lookBack.statistic(index + 1));
}

/** Straight from the formula. */
export function logLikelihood(unmixing, columns) {
  const terms = combineColumns(unmixing, columns).flatMap((component) => [...component]);
  const fit = terms.reduce((sum, y) => sum - Math.LN2 - 2 * Math.log(Math.cosh(y)), 0);
  return fit + columns[0].length * Math.log(Math.abs(determinant(unmixing)));
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function standardError(values) {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

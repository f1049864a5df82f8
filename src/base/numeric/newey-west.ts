import { mean } from "./columns.js";

/** Newey and West's rule for how many lags to take. */
export function defaultLags(length: number): number {
  return Math.floor(4 * (length / 100) ** (2 / 9));
}

/** Newey and West's standard error of a mean, with Bartlett's weights out to `lags`. */
export function standardErrorOfMean(values: number[], lags: number): number {
  const centre = mean(values);
  const { length } = values;
  let variance = 0;
  for (let lag = 0; lag <= Math.min(lags, length - 1); lag++) {
    let sum = 0;
    for (let t = lag; t < length; t++) sum += (values[t] - centre) * (values[t - lag] - centre);
    variance += (lag === 0 ? 1 : 2 * (1 - lag / (lags + 1))) * sum;
  }
  return Math.sqrt(Math.max(0, variance)) / length;
}

// The autoregression y_t = Σ φ_i y_{t−i} + e_t.

/** The best prediction of a value from so many before it as there are coefficients. */
export interface Predictor {
  coefficients: number[];
  /** The standard deviation of its error, over that of e. */
  scale: number;
}

/**
 * The predictors of orders 0 to p, by Levinson's recursion run backwards, or undefined if the process is not stationary.
 * Drawing the first p values with them starts a series in its stationary law.
 */
export function predictorsOf(ar: number[]): Predictor[] | undefined {
  const predictors = [{ coefficients: ar, scale: 1 }];
  for (let order = ar.length; order > 0; order--) {
    const { coefficients, scale } = predictors[0];
    const partial = coefficients[order - 1];
    const rest = 1 - partial ** 2;
    if (!(rest > 1e-12)) return undefined;
    const shorter = coefficients.slice(0, -1).map((phi, i) => (phi + partial * coefficients[order - 2 - i]) / rest);
    predictors.unshift({ coefficients: shorter, scale: scale / Math.sqrt(rest) });
  }
  return predictors;
}

/** The coefficients whose roots are `factor` times these. */
export function scaleRoots(ar: number[], factor: number): number[] {
  return ar.map((phi, index) => phi * factor ** (index + 1));
}

/** The largest modulus among the roots of z^p − φ_1 z^(p−1) − … − φ_p, by bisection on stationarity. */
export function largestRoot(ar: number[]): number {
  let [low, high] = [0, 1 + Math.max(0, ...ar.map(Math.abs))];
  while (high - low > 1e-12 * Math.max(high, 1)) {
    const middle = (low + high) / 2;
    if (predictorsOf(scaleRoots(ar, 1 / middle))) high = middle;
    else low = middle;
  }
  return high;
}

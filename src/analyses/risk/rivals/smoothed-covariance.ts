import { type Columns, quadraticForm } from "../../../base/numeric/columns.js";
import { scaleTailRisk, type TailRisk } from "../../../base/numeric/distributions.js";
import { type Forecaster, memoised } from "../forecaster.js";

/**
 * RiskMetrics and its variants: an exponentially weighted mean of x xᵀ, a fixed law for the portfolio's return over
 * its volatility, and the square root of time for longer horizons.
 */
export function smoothedCovariance(
  returns: Columns,
  decay: number,
  law: (probability: number) => TailRisk,
): Forecaster {
  const unitRisk = memoised(law);
  const matrix = returns.map(() => returns.map(() => 0));
  let [seen, mass] = [0, 0];

  function advance(day: number): number[][] {
    for (; seen < day; seen++) {
      mass = decay * mass + 1;
      const today = returns.map((column) => column[seen]);
      for (let i = 0; i < matrix.length; i++) {
        const row = matrix[i];
        for (let j = 0; j < row.length; j++) row[j] += (today[i] * today[j] - row[j]) / mass;
      }
    }
    return matrix;
  }

  return {
    tailRisks(day, weights, horizon, probabilities) {
      const spread = Math.sqrt(horizon * quadraticForm(advance(day), weights));
      return probabilities.map((probability) => scaleTailRisk(unitRisk(probability), spread));
    },
    advanceTo: advance,
    covariance: (day) => advance(day).map((row) => [...row]),
    warnings: [],
  };
}

import { type Columns, firstRows, quadraticForm } from "../../../base/numeric/columns.js";
import { normalTailRisk, scaleTailRisk } from "../../../base/numeric/distributions.js";
import type { RunControl } from "../../../base/progress.js";
import { type Forecaster, memoised } from "../forecaster.js";
import { mapPaced } from "../paced.js";
import { CorrelationFilter, fitCorrelation } from "./correlation.js";
import { fitGarch, type Garch, garchVariances } from "./garch.js";
import type { Persistence } from "./persistence.js";

export interface Dcc extends Forecaster {
  garch: (Garch & { converged: boolean })[];
  correlation: Persistence & { converged: boolean };
}

/** DCC-GARCH(1,1) with normal innovations, estimated in two steps from the first `known` returns. */
export async function fitDcc(returns: Columns, known: number, control: RunControl = {}): Promise<Dcc> {
  const garch = await mapPaced(firstRows(returns, known), "GARCH fits", control, fitGarch);
  const variances = returns.map((column, i) => garchVariances(garch[i], column));
  const residuals = returns.map((column, i) => column.map((value, t) => value / Math.sqrt(variances[i][t])));
  const { target, ...correlation } = await fitCorrelation(firstRows(residuals, known), control);
  const filter = new CorrelationFilter(residuals, target, correlation);
  const longRun = filter.correlation();
  const unitRisk = memoised(normalTailRisk);

  function advanceTo(day: number): void {
    while (filter.day < day) filter.advance();
  }

  function correlationOn(day: number): number[][] {
    advanceTo(day);
    return filter.correlation();
  }

  /** Variances and correlations each revert to their long-run level (Engle and Sheppard 2001). */
  function varianceOver(day: number, weights: number[], horizon: number): number {
    const now = correlationOn(day);
    let ahead = variances.map((column) => column[day]);
    let total = 0;
    for (let step = 0; step < horizon; step++) {
      const exposures = weights.map((weight, i) => weight * Math.sqrt(ahead[i]));
      const memory = (correlation.alpha + correlation.beta) ** step;
      total += memory * quadraticForm(now, exposures) + (1 - memory) * quadraticForm(longRun, exposures);
      ahead = garch.map(({ omega, alpha, beta }, i) => omega + (alpha + beta) * ahead[i]);
    }
    return total;
  }

  return {
    garch,
    correlation,
    advanceTo,
    tailRisks(day, weights, horizon, probabilities) {
      const spread = Math.sqrt(varianceOver(day, weights, horizon));
      return probabilities.map((probability) => scaleTailRisk(unitRisk(probability), spread));
    },
    covariance(day) {
      const spreads = variances.map((column) => Math.sqrt(column[day]));
      return correlationOn(day).map((row, i) => row.map((entry, j) => entry * (spreads[i] * spreads[j])));
    },
    warnings: [
      ...(garch.every(({ converged }) => converged) ? [] : ["A GARCH fit of dcc did not converge"]),
      ...(correlation.converged ? [] : ["The correlation fit of dcc did not converge"]),
    ],
  };
}

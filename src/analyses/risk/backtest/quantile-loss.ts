import { mean } from "../../../base/numeric/columns.js";
import { chiSquareTail } from "../../../base/numeric/distributions.js";
import { defaultLags, standardErrorOfMean } from "../../../base/numeric/newey-west.js";
import type { RiskBacktest, RiskComparison } from "../result.js";

type History = Pick<RiskBacktest["history"], "returns" | "valueAtRisk">;

/** Each period's pinball loss, whose expectation is least at the true quantile. */
export function quantileLosses({ returns, valueAtRisk }: History, probability: number): number[] {
  return returns.map((earned, period) => {
    const margin = earned + valueAtRisk[period];
    return (probability - Number(margin < 0)) * margin;
  });
}

/** Diebold and Mariano's two-sided test that two series of losses have one mean. */
export function dieboldMariano(losses: number[], others: number[]) {
  const differences = losses.map((loss, period) => loss - others[period]);
  const difference = mean(differences);
  const standardError = standardErrorOfMean(differences, defaultLags(differences.length));
  const pValue = standardError > 0 ? chiSquareTail((difference / standardError) ** 2, 1) : null;
  return { difference, standardError, pValue };
}

/** Every pair of methods, at each horizon and probability. */
export function compareMethods(backtests: RiskBacktest[]): RiskComparison[] {
  return backtests.flatMap(({ method, probability, horizon, history }, at) =>
    backtests
      .slice(at + 1)
      .filter((other) => other.probability === probability && other.horizon === horizon)
      .map((other) => ({
        method,
        against: other.method,
        probability,
        horizon,
        ...dieboldMariano(quantileLosses(history, probability), quantileLosses(other.history, probability)),
      })),
  );
}

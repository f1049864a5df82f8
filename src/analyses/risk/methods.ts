import { normalTailRisk, scaleTailRisk, T6_VARIANCE, t6TailRisk } from "../../base/numeric/distributions.js";
import type { Fitter } from "./forecaster.js";
import type { Method } from "./result.js";
import { smoothedCovariance } from "./rivals/smoothed-covariance.js";

export const METHOD_TITLES: Record<Method, string> = {
  ghica: "GHICA",
  riskmetrics: "RiskMetrics",
  t6: "t(6), unit variance",
  "t6-unscaled": "t(6), unscaled",
  dcc: "DCC-GARCH",
};

const SMOOTHED_LAWS = {
  riskmetrics: normalTailRisk,
  t6: (probability: number) => scaleTailRisk(t6TailRisk(probability), 1 / Math.sqrt(T6_VARIANCE)),
  "t6-unscaled": t6TailRisk,
};

/** These methods estimate nothing. */
export function smoothingFitter(method: keyof typeof SMOOTHED_LAWS, decay: number): Fitter {
  return async (returns) => smoothedCovariance(returns, decay, SMOOTHED_LAWS[method]);
}

import { fitStandardNig } from "../../base/numeric/nig.js";
import { keyFromSeed } from "../../base/numeric/philox.js";
import { Draws } from "../../lcp/draws.js";
import type { LossRule } from "../../lcp/rules.js";
import { searchCriticalValues } from "../../lcp/search.js";
import type { GivenSettings } from "../model.js";
import { volatilitySampler } from "./kernels.js";
import { volatilityLayout } from "./layout.js";
import { type VolatilitySettings, windowsOf } from "./settings.js";
import { MIN_THETA, smoothAdaptively } from "./smoothing.js";

const PILOT_REPLICATIONS = 20_000;
const MIN_INNOVATIONS = 50;

/** Kept from one series to the next. */
let pilot: { of: string; criticalValues: number[] } | undefined;

function normalCriticalValues(normal: VolatilitySettings, rule: LossRule): number[] {
  const of = JSON.stringify([normal, rule]);
  if (pilot?.of === of) return pilot.criticalValues;
  const draws = new Draws(volatilityLayout(normal), PILOT_REPLICATIONS);
  draws.append(volatilitySampler(normal, keyFromSeed("pilot"))(0, PILOT_REPLICATIONS));
  pilot = { of, criticalValues: searchCriticalValues(draws, rule).steps.map((step) => step.criticalValue) };
  return pilot.criticalValues;
}

/** Smooths with a table for normal innovations, and fits an NIG to the returns over their forecast volatility. */
export function fitInnovations(
  { nig, ...normal }: VolatilitySettings,
  returns: Float64Array,
  rule: LossRule,
): { fitted: GivenSettings; warnings: string[] } {
  if (nig) return { fitted: {}, warnings: [] };
  const { theta } = smoothAdaptively(normal, returns, normalCriticalValues(normal, rule));
  const innovations: number[] = [];
  for (let t = windowsOf(normal)[0].length; t < returns.length; t++) {
    if (theta[t - 1] > MIN_THETA) innovations.push(returns[t] / theta[t - 1] ** (0.5 / normal.power));
  }
  if (innovations.length < MIN_INNOVATIONS) {
    return { fitted: {}, warnings: ["There are too few returns to fit an NIG, so the null has normal innovations."] };
  }
  const spread = Math.sqrt(innovations.reduce((sum, value) => sum + value * value, 0) / innovations.length);
  const { alpha, beta, converged, capped } = fitStandardNig(innovations.map((value) => value / spread));
  const warnings = [];
  if (capped) warnings.push(`The NIG fit ended on a bound, at alpha = ${Number(alpha.toPrecision(3))}.`);
  if (!converged) warnings.push("The NIG fit did not converge.");
  return { fitted: { nig: [alpha, beta] }, warnings };
}

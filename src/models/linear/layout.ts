import { type DrawLayout, fullLayout } from "../../lcp/layout.js";
import type { Resampled } from "../../lcp/pool.js";
import type { LinearSettings } from "./settings.js";

/** With normal errors and at most an intercept, all of a draw's risks and losses follow from two figures a window. */
export function momentsSuffice({ lags, regressors }: LinearSettings, resampled?: Resampled): boolean {
  return lags + regressors === 0 && !resampled;
}

export function linearLayout(settings: LinearSettings, resampled?: Resampled): DrawLayout {
  const { lengths } = settings;
  const steps = lengths.length - 2;
  const full = fullLayout(steps);
  if (!momentsSuffice(settings, resampled)) return full;

  function shortfall(rows: Float32Array, at: number, l: number, mean: number, variance: number): number {
    const own = at + steps + 2 * l;
    const ratio = rows[own + 1] / variance;
    return 0.5 * lengths[l] * (ratio - 1 - Math.log(ratio) + (rows[own] - mean) ** 2 / variance);
  }

  const moments = lengths.slice(0, -1).flatMap((_, l) => [`mean_${l}`, `variance_${l}`]);
  return {
    steps,
    columns: [...full.columns.slice(0, steps), ...moments, "status"],
    statistic: full.statistic,
    risk: (rows, at, l) => shortfall(rows, at, l, 0, 1),
    loss: (rows, at, j, l) => shortfall(rows, at, l, rows[at + steps + 2 * j], rows[at + steps + 2 * j + 1]),
  };
}

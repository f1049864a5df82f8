import type { LookBack } from "../model.js";
import { fitCir, rescaled, tickOf } from "./estimate.js";
import { FOR_DATA, Scan } from "./scan.js";
import type { CirSettings } from "./settings.js";

export const LIMIT_WARNING =
  "The rate moves less than its own rounding, so a fit's variance was held at the rounding's.";
export const UNCONVERGED_WARNING = "A CIR fit did not converge.";

/** Looks back from the last of `history`. */
export function cirLookBack(settings: CirSettings, history: Float64Array): LookBack {
  const lengths = settings.lengths.filter((length) => length < history.length);
  const tick = tickOf(history.subarray(-settings.lengths[settings.lengths.length - 1] - 1));
  const { unit, shares } = rescaled(history.subarray(-lengths[lengths.length - 1] - 1));
  const scan = new Scan(lengths, FOR_DATA, tick / unit).load(shares);
  const seen = { limited: false, unconverged: false };
  return {
    statistic: (k) => scan.statistic(k),
    estimate(k) {
      const { estimate, limited } = fitCir(history.subarray(-lengths[k] - 1), settings.dt, tick);
      seen.limited ||= limited;
      seen.unconverged ||= !estimate.converged;
      return estimate;
    },
    warnings: () => [
      ...(scan.limited || seen.limited ? [LIMIT_WARNING] : []),
      ...(scan.unconverged > 0 || seen.unconverged ? [UNCONVERGED_WARNING] : []),
    ],
  };
}

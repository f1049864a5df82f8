import type { PhiloxKey } from "../../base/numeric/philox.js";
import { fullRows } from "../../lcp/layout.js";
import type { Sampler } from "../model.js";
import { statisticOf } from "../scan/running-sums.js";
import type { Calls } from "./calls.js";
import type { Parameters } from "./definition.js";
import { fitsOf } from "./fits.js";
import { checkFits, notTheMaximum } from "./trial.js";

/** A fit that another beats by this is counted as unconverged. */
const SMALL_MISS = 0.01;
/** By this, it ends the run, unless it has a `converged` to show that it is a search, which may find a lesser peak. */
const LARGE_MISS = 1;

export function customSampler(calls: Calls, key: PhiloxKey, rungs: number[], truth: Parameters | undefined): Sampler {
  calls.repeatably(() => checkFits(calls, key, rungs, truth));
  const steps = rungs.length - 2;
  const fits = fitsOf(calls);
  const sample = fullRows(steps, (replication) => {
    calls.place = `in replication ${replication}`;
    calls.unconverged = 0;
    fits.load(calls.simulate(key, replication, rungs[steps + 1] + (calls.definition.lags ?? 0)));
    const windows = rungs.slice(0, -1).map((length) => fits.window(length));

    function shortfall(l: number, parameters: Parameters, whose: string): number {
      const { fit, maximum, at } = windows[l];
      const found = maximum - at(parameters, whose);
      if (found < -LARGE_MISS && !("converged" in fit)) throw notTheMaximum(calls, rungs[l], fit, parameters, -found);
      if (found < -SMALL_MISS) calls.unconverged++;
      return found;
    }

    return {
      risk(l) {
        const risk = truth ? shortfall(l, truth, "the truth") : 0;
        if (Number.isFinite(risk)) return risk;
        throw calls.fault("logLikelihood", "returned -Infinity at the truth", "simulate and truth are not of one law");
      },
      loss: (j, l) => shortfall(l, windows[j].fit, "a shorter window's fit"),
      statistic: (k) => Math.max(statisticOf(fits, rungs, k), 0),
      unconverged: () => calls.unconverged,
    };
  });
  return (first, count) => calls.repeatably(() => sample(first, count));
}

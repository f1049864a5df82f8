import type { Observations } from "../../data/series.js";
import { defineTask } from "../../engines/cpu/tasks.js";
import { fitCir, tickOf } from "../../models/cir/estimate.js";
import type { CirSettings } from "../../models/cir/settings.js";
import { type LookedBack, lookBackAtEach, type Test } from "../detect/look-back.js";
import { bandOf, type CirParameters, cirForecaster, type Forecaster, noChangeForecaster } from "./laws.js";
import type { ForecastSettings } from "./options.js";

export type ScorePlan = Pick<ForecastSettings, "horizons" | "coverages" | "windows">;

/** One forecast against its outcome. */
export interface Score {
  error: number;
  /** The mean absolute error over horizons 1 to this one. */
  pathError: number;
  logScore: number;
  bands: { lower: number; upper: number; covered: boolean }[];
}

/** What was forecast from one date. */
export interface Origin extends LookedBack {
  windowFits: CirParameters[];
  /** By method, in the order of `methodNames`, and then by horizon, as far as the data reach. */
  scores: Score[][];
}

export function methodNames(windows: number[]): string[] {
  return ["adaptive", ...windows.map((length) => `window ${length}`), "no change"];
}

function scoresOf(forecaster: Forecaster, outcomes: Float64Array, { horizons, coverages }: ScorePlan): Score[] {
  let [reached, errorSum] = [0, 0];
  return horizons
    .filter((horizon) => horizon <= outcomes.length)
    .map((horizon) => {
      for (; reached < horizon; reached++) errorSum += Math.abs(outcomes[reached] - forecaster(reached + 1).mean);
      const [law, outcome] = [forecaster(horizon), outcomes[horizon - 1]];
      const bands = coverages.map((coverage) => {
        const { lower, upper } = bandOf(law, coverage);
        return { lower, upper, covered: lower <= outcome && outcome <= upper };
      });
      const error = Math.abs(outcome - law.mean);
      return { error, pathError: errorSum / horizon, logScore: law.logDensity(outcome), bands };
    });
}

/** Forecasts from each of the `indices` by every method, out of its past alone, and scores them on what followed. */
export function scoreOrigins(test: Test, plan: ScorePlan, observations: Observations, indices: number[]): Origin[] {
  const { dt } = test.settings as CirSettings;
  const [rates] = observations.columns;
  return lookBackAtEach(test, observations, indices).map((found, place) => {
    const origin = indices[place];
    const pasts = plan.windows.map((length) => rates.subarray(origin - length, origin + 1));
    const windowFits = pasts.map((past) => fitCir(past, dt).estimate);
    const fits = [found.result.estimate as CirParameters, ...windowFits];
    const forecasters = [
      ...fits.map((fit) => cirForecaster(fit, rates[origin], dt)),
      noChangeForecaster(pasts[0], tickOf(pasts[0])),
    ];
    const outcomes = rates.subarray(origin + 1);
    return { ...found, windowFits, scores: forecasters.map((forecaster) => scoresOf(forecaster, outcomes, plan)) };
  });
}

export const scoreTask = defineTask("scoreOrigins", scoreOrigins);

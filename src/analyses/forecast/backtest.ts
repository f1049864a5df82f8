import { InputError } from "../../base/errors.js";
import { mean } from "../../base/numeric/columns.js";
import { defaultLags, standardErrorOfMean } from "../../base/numeric/newey-west.js";
import { counted } from "../../base/wording.js";
import type { Observations } from "../../data/series.js";
import { type SpreadControl, spreadOverCores } from "../../engines/cpu/spread.js";
import { historyNeeded, type Test } from "../detect/look-back.js";
import { excerptFor, indicesFrom } from "../detect/rolling.js";
import type { ForecastSettings } from "./options.js";
import type { ForecastBacktest } from "./result.js";
import { methodNames, type Origin, type Score, scoreTask } from "./score.js";

type Plan = Omit<ForecastSettings, "backtest">;

const MIN_ORIGINS = 10;

/** The indices to forecast from: the first is where every method has its history. */
export function originsOf(count: number, firstStepNeeds: number, { windows, horizons, every }: Plan): number[] {
  const first = Math.max(firstStepNeeds - 1, ...windows);
  const needed = first + 1 + (MIN_ORIGINS - 1) * every + Math.max(...horizons);
  if (count >= needed) return indicesFrom(first, count - 1 - horizons[0], every);
  const cure = `shorter --windows, a shorter --horizon${every > 1 ? " or a smaller --every" : " or more data"}`;
  throw new InputError(
    `this back-test needs ${counted(needed, "rate")}, and the data have ${count}: use ${cure}`,
    "windows",
  );
}

export function runBacktest(test: Test, observations: Observations, plan: Plan, control: SpreadControl) {
  const needed = historyNeeded(test);
  const indices = originsOf(observations.rows.length, needed[1], plan);
  const history = Math.max(...needed, ...plan.windows.map((length) => length + 1));
  return spreadOverCores(indices.length, "dates", control, (pool, start, end) => {
    const excerpt = excerptFor(observations, indices.slice(start, end), history, Math.max(...plan.horizons));
    return pool.run(scoreTask, test, plan, ...excerpt);
  });
}

/** One method's scores at the horizon with this index. The last origins have no outcome yet at the longer ones. */
export function scoresAt(origins: Origin[], method: number, horizonIndex: number): Score[] {
  return origins.flatMap(({ scores }) => scores[method][horizonIndex] ?? []);
}

export function summarise(origins: Origin[], { horizons, coverages, windows, every }: Plan): ForecastBacktest[] {
  return horizons.flatMap((horizon, horizonIndex) => {
    const adaptive = scoresAt(origins, 0, horizonIndex);
    const { length } = adaptive;
    // Forecasts that overlap share their errors, and calm and wild spells last on top of that.
    const lags = 2 * (Math.ceil(horizon / every) - 1) + defaultLags(length);
    return methodNames(windows).map((method, methodIndex): ForecastBacktest => {
      const scores = scoresAt(origins, methodIndex, horizonIndex);
      const average = (pick: (score: Score) => number) => mean(scores.map(pick));
      const excess = (key: "error" | "logScore") => {
        const differences = scores.map((score, t) => score[key] - adaptive[t][key]);
        return { difference: mean(differences), standardError: standardErrorOfMean(differences, lags) };
      };
      const logScores = Float64Array.from(scores, (score) => score.logScore).sort();
      return {
        method,
        horizon,
        days: length,
        from: origins[0].result.date,
        to: origins[length - 1].result.date,
        meanAbsoluteError: average((score) => score.error),
        meanAbsolutePathError: average((score) => score.pathError),
        meanLogScore: average((score) => score.logScore),
        medianLogScore: (logScores[(length - 1) >> 1] + logScores[length >> 1]) / 2,
        bands: coverages.map((coverage, band) => ({
          coverage,
          covered: average(({ bands }) => Number(bands[band].covered)),
          meanWidth: average(({ bands }) => bands[band].upper - bands[band].lower),
        })),
        ...(methodIndex > 0 && { againstAdaptive: { absoluteError: excess("error"), logScore: excess("logScore") } }),
      };
    });
  });
}

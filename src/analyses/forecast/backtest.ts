import { mean } from "../../base/numeric/columns.js";
import { defaultLags, standardErrorOfMean } from "../../base/numeric/newey-west.js";
import type { ForecastSettings } from "./options.js";
import type { ForecastBacktest } from "./result.js";
import { type Interval, methodNames, type Origin, type Score } from "./score.js";

/** One method's scores at the horizon with this index. The last origins have no outcome yet at the longer ones. */
export function scoresAt(origins: Origin[], method: number, horizonIndex: number): Score[] {
  return origins.flatMap(({ scores }) => scores[method][horizonIndex] ?? []);
}

function summariseBand(scores: Score[], band: number) {
  const scoreOf = (pick: (bands: Score["bands"][number]) => Interval) => {
    const intervals = scores.map(({ bands, outcome }) => ({ ...pick(bands[band]), outcome }));
    return {
      covered: mean(intervals.map(({ lower, upper, outcome }) => Number(lower <= outcome && outcome <= upper))),
      meanWidth: mean(intervals.map(({ lower, upper }) => upper - lower)),
    };
  };
  const own = scoreOf(({ model }) => model);
  return {
    ...scoreOf(({ past, model }) => past ?? model),
    pastDays: scores.filter(({ bands }) => bands[band].past).length,
    modelCovered: own.covered,
    modelMeanWidth: own.meanWidth,
  };
}

export function summarise(
  origins: Origin[],
  { horizons, coverages, windows, every }: ForecastSettings,
): ForecastBacktest[] {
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
        bands: coverages.map((coverage, band) => ({ coverage, ...summariseBand(scores, band) })),
        ...(methodIndex > 0 && { againstAdaptive: { absoluteError: excess("error"), logScore: excess("logScore") } }),
      };
    });
  });
}

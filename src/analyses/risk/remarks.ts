import { centred, combine, mean, rootMeanSquare } from "../../base/numeric/columns.js";
import { counted, listed } from "../../base/wording.js";
import type { Observations } from "../../data/series.js";
import { levelWarnings } from "../../lcp/rules.js";
import { BASEL, isDaily } from "./backtest/basel.js";
import type { RiskTask } from "./backtest/forecast-log.js";
import { TRACKING_GAIN } from "./backtest/tracking.js";
import { warmUp } from "./checks.js";
import { tradingDays } from "./ghica/ghica.js";
import type { RiskSettings } from "./options.js";
import type { RiskBacktest } from "./result.js";

/** Kupiec's and Christoffersen's χ² approximations are poor when fewer exceedances than this are expected. */
const FEW_EXPECTED = 5;

/** A mean return is pointed out once it is this share of the horizon's standard deviation, and clearly not zero. */
const LARGE_DRIFT = 0.25;
const CLEAR_DRIFT = 3;

function driftWarnings({ columns }: Observations, weights: number[], horizon: number): string[] {
  const returns = combine(columns, weights);
  const ratio = Math.abs(mean(returns)) / rootMeanSquare(centred(returns));
  if (!(ratio * Math.sqrt(horizon) > LARGE_DRIFT && ratio * Math.sqrt(returns.length) > CLEAR_DRIFT)) return [];
  const drift = `${Number((horizon * mean(returns)).toPrecision(2))} over ${counted(horizon, "day")}`;
  return [`Every method takes the expected return to be zero, but this portfolio's has averaged ${drift}.`];
}

/** Unless it is exceeded, a VaR is lowered by so little each period that a short past cannot correct it. */
function slowTrackingWarnings({ horizons, probabilities }: RiskSettings, tested: number): string[] {
  const [horizon, probability] = [Math.max(...horizons), Math.min(...probabilities)];
  const periods = Math.floor(tested / horizon);
  if (periods * probability >= FEW_EXPECTED) return [];
  if (periods === 0)
    return [`--track has no past period of ${counted(horizon, "day")} to learn from, so its factor is 1.`];
  const most = (-100 * Math.expm1(-TRACKING_GAIN * periods * probability)).toPrecision(2);
  const past = `${counted(periods, "past period")} of ${counted(horizon, "day")}`;
  return [`With ${past}, --track can lower the VaR at ${probability} by no more than ${most}%.`];
}

/** Whether Kupiec's test rejects at 5%. */
export function missesRate({ kupiec }: RiskBacktest): boolean {
  return kupiec.pValue < 0.05;
}

/** For the back-tests that tracking could mend. */
export function rateWarnings(backtests: RiskBacktest[]): string[] {
  const failed = backtests
    .filter((test) => missesRate(test) && !test.untracked && test.probability < 0.5)
    .map(({ method, horizon, probability, exceedanceRate }) => {
      const side = exceedanceRate > probability ? "often" : "seldom";
      return `${method} at ${probability} over ${counted(horizon, "day")} (exceeded too ${side})`;
    });
  if (failed.length === 0) return [];
  return [`Kupiec's test rejects the VaR of ${listed(failed)}. --track corrects a VaR by its own past exceedances.`];
}

/** What the reader of a result should know about its settings and data. */
export function remarksOn(settings: RiskSettings, { observations, holdings, start }: RiskTask) {
  const { methods, probabilities, horizons, inSample } = settings;
  const { columns, rows, dt } = observations;
  const notes: string[] = [];
  const warnings = driftWarnings(observations, holdings.on(rows.length), Math.max(...horizons));

  warnings.push(...levelWarnings(settings.ghica.rule, "--probability"));
  const high = probabilities.filter((probability) => probability > 0.5);
  if (high.length > 0) {
    warnings.push(`--probability ${listed(high)} is taken as the chance of a greater loss: for a 99% VaR, give 0.01.`);
  }
  if (rows.length < warmUp(columns.length)) {
    warnings.push(
      `With only ${rows.length} returns, the tails are poorly known: use ${warmUp(columns.length)} or more.`,
    );
  }
  if (!isDaily(dt)) {
    notes.push("The data are not daily: a day, in options and results, means one observation.");
  }
  const idle = rows.length - tradingDays(columns).length;
  if (idle > 0 && methods.includes("ghica")) {
    notes.push(`On ${counted(idle, "day")} no price moved: ghica keeps its volatilities over such days.`);
  }
  if (inSample && methods.includes("t6") && !methods.includes("t6-unscaled")) {
    notes.push("t6 is scaled to unit variance. The t(6) of the GHICA slides is --method t6-unscaled.");
  }
  if (start === undefined) return { notes, warnings };

  const tested = rows.length - start;
  if (settings.track) warnings.push(...slowTrackingWarnings(settings, tested));
  if (!settings.backtest) return { notes, warnings };
  if (tested < BASEL.days) {
    notes.push(`The Basel zone and the risk charge need ${BASEL.days} tested days, and there are ${tested}.`);
  }
  const expected = Math.floor(tested / Math.max(...horizons)) * Math.min(...probabilities);
  if (expected < FEW_EXPECTED) {
    warnings.push(`As few as ${Number(expected.toPrecision(2))} exceedances are expected, so p-values are rough.`);
  }
  return { notes, warnings };
}

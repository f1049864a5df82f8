import { type Columns, mean } from "../../../base/numeric/columns.js";
import { scaleTailRisk, type TailRisk } from "../../../base/numeric/distributions.js";
import { labelOf, type Observations } from "../../../data/series.js";
import type { Forecaster } from "../forecaster.js";
import type { Method, RiskBacktest, RiskForecast } from "../result.js";
import type { Holdings } from "../weights.js";
import { BASEL, baselStatus, isDaily, riskCharge } from "./basel.js";
import { coverageTests } from "./coverage.js";
import { dieboldMariano, quantileLosses } from "./quantile-loss.js";
import { trackingFactors } from "./tracking.js";

export interface RiskTask {
  observations: Observations;
  holdings: Holdings;
  probabilities: number[];
  horizons: number[];
  /** The first day whose forecast meets its outcome, in a back-test or for tracking. */
  start: number | undefined;
  track: boolean;
}

/** What holding `weights` for `horizon` days from `day` on earns. */
export function returnOver(returns: Columns, weights: number[], day: number, horizon: number): number {
  const earned = (column: Float64Array) => column.subarray(day, day + horizon).reduce((sum, value) => sum + value);
  return weights.reduce((sum, weight, i) => sum + weight * earned(returns[i]), 0);
}

function summariseUntracked(returns: number[], valueAtRisk: number[], probability: number, trackedLosses: number[]) {
  const losses = quantileLosses({ returns, valueAtRisk }, probability);
  return {
    exceedanceRate: mean(returns.map((earned, period) => Number(-earned > valueAtRisk[period]))),
    quantileLoss: mean(losses),
    ...dieboldMariano(trackedLosses, losses),
  };
}

/** Takes down one method's forecasts day by day, and then scores them against what happened. */
export class ForecastLog {
  private readonly length: number;
  /** Those asked for, and in a back-test the one that the traffic light needs. */
  private readonly probabilities: number[];
  /** By horizon, then by day, then in the order of `probabilities`. */
  private readonly risks = new Map<number, TailRisk[][]>();

  constructor(
    private readonly method: Method,
    private readonly task: RiskTask,
  ) {
    const { observations, probabilities, horizons, start } = task;
    this.length = observations.rows.length;
    this.probabilities = start === undefined ? probabilities : [...new Set([...probabilities, BASEL.probability])];
    for (const horizon of start === undefined ? horizons : [...horizons, 1]) this.risks.set(horizon, []);
  }

  record(forecaster: Forecaster, day: number): void {
    const { holdings, start } = this.task;
    if (day < (start ?? this.length)) return;
    for (const [horizon, days] of this.risks) {
      const opensPeriod = (day - (start ?? day)) % horizon === 0;
      if (!opensPeriod && day < this.length - BASEL.averagedDays) continue;
      days[day] = forecaster.tailRisks(day, holdings.on(day), horizon, this.probabilities);
    }
  }

  forecasts(): RiskForecast[] {
    return this.cases().map(({ method, probability, horizon }) => {
      const { riskOn, factors } = this.outcomes(horizon, probability);
      const tracked = this.task.track && { trackingFactor: factors[factors.length - 1] };
      return { method, probability, horizon, ...riskOn(this.length), ...tracked };
    });
  }

  backtests(): RiskBacktest[] {
    const { observations, track } = this.task;
    const status = baselStatus(this.outcomes(1, BASEL.probability).exceeded);
    return this.cases().map(({ method, probability, horizon }) => {
      const outcomes = this.outcomes(horizon, probability);
      const { days, returns, valueAtRisk, expectedShortfall, exceeded, riskOn } = outcomes;
      const beyond = (values: number[]) => values.filter((_, period) => exceeded[period]);
      const exceedances = beyond(returns).length;
      const dates = days.map((day) => labelOf(observations, day));
      const losses = quantileLosses(outcomes, probability);
      const daysAgo = (count: number) => riskOn(this.length - count).valueAtRisk;
      const recent = () => Array.from({ length: BASEL.averagedDays }, (_, index) => daysAgo(index + 1));
      return {
        method,
        probability,
        horizon,
        days: days.length,
        exceedances,
        exceedanceRate: exceedances / days.length,
        meanValueAtRisk: mean(valueAtRisk),
        meanExpectedShortfall: mean(expectedShortfall),
        meanLossBeyond: exceedances > 0 ? -mean(beyond(returns)) : null,
        forecastLossBeyond: exceedances > 0 ? mean(beyond(expectedShortfall)) : null,
        quantileLoss: mean(losses),
        ...coverageTests(exceeded, probability),
        basel: status ?? null,
        riskCharge: status ? riskCharge(daysAgo(0), recent(), status.multiplier) : null,
        riskChargeIsBasel: horizon === BASEL.horizon && probability === BASEL.probability && isDaily(observations.dt),
        ...(track && { untracked: summariseUntracked(returns, outcomes.untracked, probability, losses) }),
        history: {
          dates,
          returns,
          valueAtRisk,
          expectedShortfall,
          ...(track && { trackingFactor: outcomes.factors.slice(0, -1) }),
        },
      };
    });
  }

  private cases() {
    const { horizons, probabilities } = this.task;
    return horizons.flatMap((horizon) =>
      probabilities.map((probability) => ({ method: this.method, probability, horizon })),
    );
  }

  private recorded(day: number, horizon: number, probability: number): TailRisk {
    const risk = this.risks.get(horizon)?.[day]?.[this.probabilities.indexOf(probability)];
    if (!risk) throw new Error(`no ${horizon}-day forecast was made for day ${day}`);
    return risk;
  }

  /** Periods follow one another without overlap, and each holds the weights of its first day throughout. */
  private outcomes(horizon: number, probability: number) {
    const { observations, holdings, track, start = this.length } = this.task;
    const days = Array.from({ length: Math.floor((this.length - start) / horizon) }, (_, at) => start + at * horizon);
    const returns = days.map((day) => returnOver(observations.columns, holdings.on(day), day, horizon));
    const untracked = days.map((day) => this.recorded(day, horizon, probability).valueAtRisk);
    const factors = track ? trackingFactors(returns, untracked, probability) : [];
    /** With the factor of the periods that have ended by that day. */
    const riskOn = (day: number) =>
      scaleTailRisk(this.recorded(day, horizon, probability), factors[Math.floor((day - start) / horizon)] ?? 1);
    const risks = days.map(riskOn);
    return {
      days,
      returns,
      untracked,
      factors,
      riskOn,
      valueAtRisk: risks.map((risk) => risk.valueAtRisk),
      expectedShortfall: risks.map((risk) => risk.expectedShortfall),
      exceeded: risks.map((risk, period) => -returns[period] > risk.valueAtRisk),
    };
  }
}

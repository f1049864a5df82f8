import { type Columns, mean } from "../../../base/numeric/columns.js";
import type { TailRisk } from "../../../base/numeric/distributions.js";
import { labelOf, type Observations } from "../../../data/series.js";
import type { Forecaster } from "../forecaster.js";
import type { Method, RiskBacktest, RiskForecast } from "../result.js";
import type { Holdings } from "../weights.js";
import { BASEL, baselStatus, riskCharge } from "./basel.js";
import { coverageTests } from "./coverage.js";

export interface RiskTask {
  observations: Observations;
  holdings: Holdings;
  probabilities: number[];
  horizons: number[];
  /** The first day of the back-test, if there is one. */
  start: number | undefined;
}

/** What holding `weights` for `horizon` days from `day` on earns. */
export function returnOver(returns: Columns, weights: number[], day: number, horizon: number): number {
  const earned = (column: Float64Array) => column.subarray(day, day + horizon).reduce((sum, value) => sum + value);
  return weights.reduce((sum, weight, i) => sum + weight * earned(returns[i]), 0);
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
    return this.cases().map((asked) => ({ ...asked, ...this.riskOn(this.length, asked.horizon, asked.probability) }));
  }

  backtests(): RiskBacktest[] {
    const status = baselStatus(this.outcomes(1, BASEL.probability).exceeded);
    return this.cases().map(({ method, probability, horizon }) => {
      const { days, returns, valueAtRisk, expectedShortfall, exceeded } = this.outcomes(horizon, probability);
      const beyond = (values: number[]) => values.filter((_, period) => exceeded[period]);
      const exceedances = beyond(returns).length;
      const dates = days.map((day) => labelOf(this.task.observations, day));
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
        ...coverageTests(exceeded, probability),
        basel: status ?? null,
        riskCharge: status ? this.charge(horizon, probability, status.multiplier) : null,
        history: { dates, returns, valueAtRisk, expectedShortfall },
      };
    });
  }

  private cases() {
    const { horizons, probabilities } = this.task;
    return horizons.flatMap((horizon) =>
      probabilities.map((probability) => ({ method: this.method, probability, horizon })),
    );
  }

  private riskOn(day: number, horizon: number, probability: number): TailRisk {
    const risk = this.risks.get(horizon)?.[day]?.[this.probabilities.indexOf(probability)];
    if (!risk) throw new Error(`no ${horizon}-day forecast was made for day ${day}`);
    return risk;
  }

  /** Periods follow one another without overlap, and each holds the weights of its first day throughout. */
  private outcomes(horizon: number, probability: number) {
    const { observations, holdings, start = this.length } = this.task;
    const days = Array.from({ length: Math.floor((this.length - start) / horizon) }, (_, at) => start + at * horizon);
    const returns = days.map((day) => returnOver(observations.columns, holdings.on(day), day, horizon));
    const risks = days.map((day) => this.riskOn(day, horizon, probability));
    return {
      days,
      returns,
      valueAtRisk: risks.map((risk) => risk.valueAtRisk),
      expectedShortfall: risks.map((risk) => risk.expectedShortfall),
      exceeded: risks.map((risk, period) => -returns[period] > risk.valueAtRisk),
    };
  }

  private charge(horizon: number, probability: number, multiplier: number): number {
    const daysAgo = (count: number) => this.riskOn(this.length - count, horizon, probability).valueAtRisk;
    const past = Array.from({ length: BASEL.averagedDays }, (_, index) => daysAgo(index + 1));
    return riskCharge(daysAgo(0), past, multiplier);
  }
}

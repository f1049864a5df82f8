// The answer in a sentence, for reports that open with a table.
import { percentName, unitsOf } from "../../../analyses/forecast/report.js";
import type { ForecastResult } from "../../../analyses/forecast/result.js";
import { LOSS } from "../../../analyses/risk/describe.js";
import { METHOD_TITLES } from "../../../analyses/risk/methods.js";
import type { RiskResult } from "../../../analyses/risk/result.js";
import { counted } from "../../../base/wording.js";
import { percent } from "../../../calibration/table/wording.js";
import { formatNumber } from "../../../output/report/cells.js";

const PERIODS: Record<string, string> = { weekly: "week", monthly: "month", quarterly: "quarter", yearly: "year" };

/** At the longest horizon, with its widest band. */
export function forecastAnswer(result: ForecastResult): string {
  const { forecasts, window, data } = result;
  const { horizon, mean, sd, bands } = forecasts[forecasts.length - 1];
  const { coverage, lower, upper, kind } = bands[bands.length - 1];
  const { name, value } = unitsOf(result);
  // To two digits of the standard deviation.
  const decimals = (scale: number) => Math.min(Math.max(1 - Math.floor(Math.log10(scale * sd)), 0), 12);
  const format =
    "percent" in value ? { percent: decimals(100) } : "decimals" in value ? { decimals: decimals(1) } : value;
  const [middle, from, to] = [mean, lower, upper].map((number) => formatNumber(number, format));
  const band = kind === "past" ? "scaled by past errors" : "the model's own, and often too narrow";
  return (
    `${counted(horizon, PERIODS[data.frequency ?? ""] ?? "observation")} after ${window.date}, the ${name} is expected ` +
    `to be ${middle}. The ${percentName(coverage)} band, ${from} to ${to}, is ${band}.`
  );
}

/** For the first method, probability and horizon. */
export function riskAnswer({ forecasts: [first], backtests = [], data }: RiskResult): string {
  const { method, probability, horizon, valueAtRisk, expectedShortfall } = first;
  const tested = backtests.find(
    (test) => test.method === method && test.probability === probability && test.horizon === horizon,
  );
  return (
    `By ${METHOD_TITLES[method]}, the loss over ${horizon === 1 ? "the day" : `the ${horizon} days`} after ${data.to} ` +
    `exceeds ${formatNumber(valueAtRisk, LOSS)} with a probability of ${percentName(probability)}, ` +
    `and is then ${formatNumber(expectedShortfall, LOSS)} on average.` +
    (tested ? ` In the back-test, ${percent(tested.exceedanceRate)} of losses exceeded their value at risk.` : "")
  );
}

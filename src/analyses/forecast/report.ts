import { counted } from "../../base/wording.js";
import type { Cell, Column, Report, Section, TidyTable } from "../../output/report/report.js";
import { contextOf, estimateSection } from "../detect/window-report.js";
import type { ForecastBacktest, ForecastResult } from "./result.js";

const RATE = { percent: 4 };
const BASIS_POINTS = 10_000;

/** 0.975 as "97.5%". */
export function percentName(share: number): string {
  return `${Number((100 * share).toPrecision(10))}%`;
}

function forecastSection({ forecasts, settings, rate, shift, window }: ForecastResult): Section {
  const edges = settings.coverage.flatMap((coverage) => ["from", "to"].map((end) => `${percentName(coverage)} ${end}`));
  return {
    heading: `Forecasts from ${percentName(rate)} at ${window.date}`,
    columns: [
      { heading: "horizon", format: "integer" },
      ...["mean", "median", "std. dev.", ...edges].map((heading) => ({ heading, format: RATE })),
    ],
    rows: forecasts.map(({ horizon, mean, median, sd, bands }) => [
      ...[horizon, mean, median, sd],
      ...bands.flatMap(({ lower, upper }) => [lower, upper]),
    ]),
    notes: [
      "The bands are exact for the fitted parameters, and leave out the error of estimating them.",
      ...(shift ? [`The shift of ${percentName(shift)} is taken off the forecasts, but not off the estimate.`] : []),
    ],
  };
}

/** A figure, starred when it is more than two standard errors from the adaptive fit's. */
function starred(value: number, excess?: { difference: number; standardError: number }): Cell {
  return { value, mark: excess && Math.abs(excess.difference) > 2 * excess.standardError ? "*" : "" };
}

function backtestSection(backtests: ForecastBacktest[]): Section {
  const [{ horizon, days, from, to, bands }] = backtests;
  const inPoints = (heading: string): Column => ({ heading, format: { decimals: 2 } });
  return {
    heading: `Back-test at horizon ${horizon}: from ${counted(days, "date")}, ${from} to ${to}`,
    columns: [
      { heading: "method" },
      inPoints("error"),
      inPoints("path error"),
      ...bands.flatMap(({ coverage }): Column[] => [
        { heading: `in ${percentName(coverage)}`, format: { percent: 1 } },
        inPoints(`${percentName(coverage)} width`),
      ]),
      { heading: "log score", format: { decimals: 3 } },
      { heading: "its median", format: { decimals: 3 } },
    ],
    rows: backtests.map((entry) => [
      entry.method,
      starred(BASIS_POINTS * entry.meanAbsoluteError, entry.againstAdaptive?.absoluteError),
      BASIS_POINTS * entry.meanAbsolutePathError,
      ...entry.bands.flatMap(({ covered, meanWidth }) => [covered, BASIS_POINTS * meanWidth]),
      starred(entry.meanLogScore, entry.againstAdaptive?.logScore),
      entry.medianLogScore,
    ]),
  };
}

function backtestSections({ backtests, settings }: ForecastResult): Section[] {
  if (!backtests) return [];
  const notes = [
    "Errors are mean absolute errors; the path error averages over all horizons up to this one. Errors and widths " +
      "are in basis points. A higher log score is better. * More than two standard errors from the adaptive fit's.",
    `No change is a normal random walk, with the variance of the last ${settings.windows?.[0]} changes.`,
  ];
  const sections = settings.horizon.map((at) => backtestSection(backtests.filter(({ horizon }) => horizon === at)));
  return [...sections, { columns: [], rows: [], notes }];
}

/** One row for each horizon and band; in a back-test, for each method too. */
function tidyOf({ forecasts, backtests, window }: ForecastResult): TidyTable {
  if (!backtests) {
    return {
      columns: ["date", "horizon", "mean", "median", "sd", "coverage", "lower", "upper"],
      rows: forecasts.flatMap(({ horizon, mean, median, sd, bands }) =>
        bands.map(({ coverage, lower, upper }) => [window.date, horizon, mean, median, sd, coverage, lower, upper]),
      ),
    };
  }
  const labels = ["method", "horizon", "days", "from", "to"] as const;
  const keys = [...labels, "meanAbsoluteError", "meanAbsolutePathError", "meanLogScore", "medianLogScore"] as const;
  return {
    columns: [...keys, "coverage", "covered", "meanWidth"],
    rows: backtests.flatMap((entry) =>
      entry.bands.map((band) => [...keys.map((key) => entry[key]), band.coverage, band.covered, band.meanWidth]),
    ),
  };
}

export function forecastReport(result: ForecastResult): Report {
  return {
    title: `CIR forecast from ${result.window.date}`,
    context: contextOf(result),
    sections: [estimateSection(result.window), forecastSection(result), ...backtestSections(result)],
    tidy: tidyOf(result),
    warnings: result.warnings,
  };
}

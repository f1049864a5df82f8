import { counted } from "../../base/wording.js";
import type { Column, Report, Section, TidyTable } from "../../output/report/report.js";
import { BASEL } from "./backtest/basel.js";
import { METHOD_TITLES } from "./methods.js";
import type { RiskBacktest, RiskForecast, RiskResult } from "./result.js";

const LOSS = { significant: 4 };
const P_VALUE = { decimals: 3 };

const QUESTION: Column[] = [
  { heading: "Method" },
  { heading: "Days", format: "integer" },
  { heading: "Probability", format: "exact" },
];

function questionOf({ method, horizon, probability }: RiskForecast | RiskBacktest) {
  return [METHOD_TITLES[method], horizon, probability];
}

export function describePortfolio({ data, settings }: RiskResult): string {
  const weights = typeof settings.weights === "string" ? settings.weights : "given";
  const returns = `${counted(data.returns, "return")} from ${data.from} to ${data.to}`;
  return `${counted(data.columns.length, "asset")}, ${weights} weights, ${returns}`;
}

export function describeFits({ settings }: RiskResult): string {
  if (settings.refit === undefined) return "Fitted once to all the data, which looks ahead.";
  return `Fitted to the past only, and again every ${counted(settings.refit, "day")}.`;
}

function forecastSection({ forecasts, data }: RiskResult): Section {
  return {
    heading: `The period after ${data.to}`,
    columns: [...QUESTION, { heading: "Value at risk", format: LOSS }, { heading: "Expected shortfall", format: LOSS }],
    rows: forecasts.map((forecast) => [...questionOf(forecast), forecast.valueAtRisk, forecast.expectedShortfall]),
    notes: [
      "Losses are minus the weighted sum of the returns: with decimal returns and weights that sum to 1, 0.02 is a loss of 2%.",
    ],
  };
}

function backtestSections(result: RiskResult, backtests: RiskBacktest[]): Section[] {
  const periods = backtests.some(({ horizon }) => horizon > 1) ? ["Periods of several days do not overlap."] : [];
  const coverage: Section = {
    heading: `Back-test from ${backtests[0].history.dates[0]}`,
    columns: [
      ...QUESTION,
      { heading: "Tested", format: "integer" },
      { heading: "Exceeded", format: "integer" },
      { heading: "Rate", format: { percent: 2 } },
      { heading: "Mean VaR", format: LOSS },
      { heading: "Loss beyond", format: LOSS },
    ],
    rows: backtests.map((test) => [
      ...questionOf(test),
      test.days,
      test.exceedances,
      test.exceedanceRate,
      test.meanValueAtRisk,
      test.meanLossBeyond,
    ]),
    notes: [describeFits(result), ...periods, "Loss beyond is the mean loss of the periods that exceeded the VaR."],
  };
  const verdicts: Section = {
    heading: "Tests and capital",
    columns: [
      ...QUESTION,
      { heading: "Kupiec", format: P_VALUE },
      { heading: "Christoffersen", format: P_VALUE },
      { heading: "Both", format: P_VALUE },
      { heading: "Basel zone" },
      { heading: "Risk charge", format: LOSS },
    ],
    rows: backtests.map((test) => [
      ...questionOf(test),
      test.kupiec.pValue,
      test.christoffersen.pValue,
      test.conditionalCoverage.pValue,
      test.basel && `${test.basel.zone} (${test.basel.exceedances})`,
      test.riskCharge,
    ]),
    notes: [
      "A small p-value rejects: Kupiec's the rate of exceedances, and Christoffersen's their independence.",
      `The zone counts exceedances of the method's one-day 1% VaR in the last ${BASEL.days} days.`,
    ],
  };
  return [coverage, verdicts];
}

function componentSection({ components, simulation }: NonNullable<RiskResult["ghica"]>): Section {
  const variance = components.reduce((sum, { exposure }) => sum + exposure ** 2, 0);
  const bound = components.some(({ capped }) => capped) ? ["* On a bound of the fit; at 50, the law is normal."] : [];
  return {
    heading: "GHICA components",
    columns: [
      { heading: "Component", format: "integer" },
      { heading: "Share of variance", format: { percent: 1 } },
      { heading: "Volatility", format: { decimals: 3 } },
      { heading: "Window", format: "integer" },
      ...["lambda", "alpha", "beta"].map((heading) => ({ heading, format: { decimals: 2 } })),
    ],
    rows: components.map(({ exposure, volatility, windowLength, innovations, capped }, j) => [
      j + 1,
      variance > 0 ? exposure ** 2 / variance : null,
      volatility,
      windowLength,
      innovations.lambda,
      { value: innovations.alpha, mark: capped ? "*" : undefined },
      innovations.beta,
    ]),
    notes: [
      ...bound,
      `${counted(simulation.calibrations, "calibration")} on ${simulation.engine} (${simulation.device}).`,
    ],
  };
}

/** The forecasts, and after a back-test also every tested period, with its date and return. */
function tidyOf({ forecasts, backtests }: RiskResult): TidyTable {
  const columns = ["method", "probability", "horizon", "valueAtRisk", "expectedShortfall"];
  const next = forecasts.map((row) => [
    row.method,
    row.probability,
    row.horizon,
    row.valueAtRisk,
    row.expectedShortfall,
  ]);
  if (!backtests) return { columns, rows: next };
  const past = backtests.flatMap(({ method, probability, horizon, history }) =>
    history.dates.map((date, at) => {
      const [limit, earned] = [history.valueAtRisk[at], history.returns[at]];
      return [method, probability, horizon, limit, history.expectedShortfall[at], date, earned, -earned > limit];
    }),
  );
  return {
    columns: [...columns, "date", "return", "exceeded"],
    rows: [...past, ...next.map((row) => [...row, null, null, null])],
  };
}

export function riskReport(result: RiskResult): Report {
  const { backtests, ghica } = result;
  return {
    title: "Portfolio risk",
    context: [describePortfolio(result)],
    sections: [
      forecastSection(result),
      ...(backtests ? backtestSections(result, backtests) : []),
      ...(ghica && !backtests ? [componentSection(ghica)] : []),
    ],
    tidy: tidyOf(result),
    warnings: result.warnings,
  };
}

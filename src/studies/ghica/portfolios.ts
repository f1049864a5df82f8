import { returnOver } from "../../analyses/risk/backtest/forecast-log.js";
import { planFolds, walk } from "../../analyses/risk/backtest/walk.js";
import { warmUp } from "../../analyses/risk/checks.js";
import type { Fitter } from "../../analyses/risk/forecaster.js";
import { Calibrator } from "../../analyses/risk/ghica/calibrator.js";
import { fitGhica } from "../../analyses/risk/ghica/ghica.js";
import { METHOD_TITLES, smoothingFitter } from "../../analyses/risk/methods.js";
import { DEFAULT_DECAY } from "../../analyses/risk/options.js";
import type { Method } from "../../analyses/risk/result.js";
import { fitDcc } from "../../analyses/risk/rivals/dcc.js";
import { InputError } from "../../base/errors.js";
import { mean } from "../../base/numeric/columns.js";
import { trackProgress } from "../../base/progress.js";
import { counted } from "../../base/wording.js";
import { labelOf, type Observations } from "../../data/series.js";
import type { Chart, Mark } from "../../output/plot/chart.js";
import type { Cell } from "../../output/report/report.js";
import type { RealDataStudy, StudyTable } from "../study.js";
import { DAX_SOURCE, ghicaSettings, returnsOf, SLIDES } from "./slides.js";
import { experimentFor, type Strategy } from "./strategies.js";

/** The slides do not state ρ. Their DAX table is nearer to this value's than to our default's. */
const RHO = 1;
const HORIZONS = [1, 5];
const PROBABILITIES = [0.01, 0.005];

/** One method's forecasts for one strategy and horizon. A period starts on every day, as in the slides. */
interface Backtest {
  method: Method;
  strategy: Strategy;
  horizon: number;
  returns: number[];
  /** For each period, the VaR at each probability. */
  limits: number[][];
}

function fitterOf(method: Method, calibrator: Calibrator): Fitter {
  if (method === "ghica") return (returns, known) => fitGhica(returns, known, calibrator);
  if (method === "dcc") return (returns, known) => fitDcc(returns, known, { signal: calibrator.signal });
  return smoothingFitter(method, DEFAULT_DECAY);
}

function rowsOf({ method, strategy, horizon, returns, limits }: Backtest): Cell[][] {
  return PROBABILITIES.map((probability, at) => {
    const beyond = returns.filter((value, period) => -value > limits[period][at]);
    const ours = [
      beyond.length / returns.length,
      mean(limits.map((own) => own[at])),
      beyond.length ? -mean(beyond) : null,
    ];
    const theirs = strategy.published?.[method]?.[HORIZONS.indexOf(horizon) * PROBABILITIES.length + at];
    const published = theirs ? [theirs[0] / 100, theirs[1], theirs[2]] : [null, null, null];
    const figures = strategy.published ? ours.flatMap((value, index) => [value, published[index]]) : ours;
    return [METHOD_TITLES[method], horizon, probability, ...figures];
  });
}

function tableOf(strategy: Strategy, backtests: Backtest[]): StudyTable {
  const measures = [
    { heading: "Rate", format: { percent: 2 } },
    { heading: "VaR", format: { decimals: 4 } },
    { heading: "Loss", format: { decimals: 4 } },
  ];
  const withPublished = measures.flatMap((own) => [own, { ...own, heading: `${own.heading}, slides` }]);
  return {
    name: strategy.name,
    heading: strategy.heading,
    columns: [
      { heading: "Method" },
      { heading: "Days", format: "integer" },
      { heading: "Prob.", format: "exact" },
      ...(strategy.published ? withPublished : measures),
    ],
    rows: backtests.toSorted((a, b) => a.horizon - b.horizon).flatMap(rowsOf),
    notes: [strategy.note],
  };
}

function chartOf(strategy: Strategy, backtests: Backtest[], observations: Observations, start: number): Chart {
  const daily = backtests.filter(({ horizon }) => horizon === 1);
  const { returns } = daily[0];
  const x = returns.map((_, at) => observations.dates?.[start + at] ?? observations.rows[start + at]);
  const marksOf = ({ limits }: Backtest): Mark[] => [
    { type: "line", x, y: returns, label: "return", colour: "muted", thin: true },
    { type: "line", x, y: limits.map((own) => -own[1]), label: "minus VaR", thin: true },
  ];
  return {
    title: `Returns against the one-day value at risk at ${100 * PROBABILITIES[1]}%`,
    subtitle: strategy.heading,
    x: observations.dates ? { type: "date" } : { label: "row" },
    panels: daily.map((backtest) => ({
      title: METHOD_TITLES[backtest.method],
      y: { label: "return" },
      marks: marksOf(backtest),
    })),
  };
}

export const ghicaPortfolios: RealDataStudy = {
  name: "ghica-portfolios",
  summary: "GHICA's value at risk against its rivals', on stocks or on exchange rates",
  source: `${SLIDES} 5-5 to 5-10`,
  data: {
    wanted: "daily prices of 20 stocks, or of 7 exchange rates",
    where: `${DAX_SOURCE} Exchange rates for 1997 to 2006 are in the Federal Reserve's H.10 release.`,
  },

  async run(run, data) {
    const observations = await returnsOf(data, run);
    const { columns, names } = observations;
    const [{ length }, start] = [observations.rows, warmUp(names.length)];
    const needed = start + Math.max(...HORIZONS);
    if (length < needed) throw new InputError(`this study needs ${needed} returns, and the data have ${length}`);
    const { methods, strategies, description } = experimentFor(columns, run.seed);
    const calibrator = new Calibrator(ghicaSettings(run, RHO), run.engine, run.control.signal);
    const report = trackProgress("methods", methods.length, run.control);
    const backtests: Backtest[] = [];
    const warnings = [...observations.warnings];
    for (const [index, method] of methods.entries()) {
      const own = strategies.flatMap((strategy) =>
        HORIZONS.map((horizon): Backtest => ({ method, strategy, horizon, returns: [], limits: [] })),
      );
      await walk(fitterOf(method, calibrator), columns, planFolds(length, start), {
        signal: run.control.signal,
        onFit: (fit) => warnings.push(...fit.warnings.map((warning) => `${warning} on these data.`)),
        onDay(fit, day) {
          for (const { strategy, horizon, returns, limits } of own.filter(({ horizon }) => day + horizon <= length)) {
            const weights = strategy.weightsOn(day);
            returns.push(returnOver(columns, weights, day, horizon));
            limits.push(fit.tailRisks(day, weights, horizon, PROBABILITIES).map((risk) => risk.valueAtRisk));
          }
        },
      });
      backtests.push(...own);
      report(index + 1);
    }
    const of = (strategy: Strategy) => backtests.filter((backtest) => backtest.strategy === strategy);
    return {
      context: [
        `${counted(names.length, "column")}, and forecasts from ${labelOf(observations, start)} to ${labelOf(observations, length - 1)}.`,
        description,
        `As in the slides, the fits see all the data and five-day periods overlap. GHICA's ρ is ${RHO}.`,
        "Rate is the share of periods that exceeded the VaR, VaR is its mean, and Loss the mean loss of those periods.",
      ],
      tables: strategies.map((strategy) => tableOf(strategy, of(strategy))),
      charts: Object.fromEntries(strategies.map((own) => [own.name, chartOf(own, of(own), observations, start)])),
      warnings: [...warnings, ...calibrator.warnings()],
    };
  },
};

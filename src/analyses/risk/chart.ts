import { counted } from "../../base/wording.js";
import { indicesWhere } from "../../data/rows.js";
import type { Axis, Chart, Mark, Panel, Position } from "../../output/plot/chart.js";
import { runningSum } from "../detect/panels.js";
import { quantileLosses } from "./backtest/quantile-loss.js";
import { describeFits, describePortfolio, describeTracking } from "./describe.js";
import { METHOD_TITLES } from "./methods.js";
import type { RiskBacktest, RiskResult } from "./result.js";

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

function isRowNumber(label: string): boolean {
  return /^\d+$/.test(label);
}

function positionsOf({ history }: RiskBacktest): Position[] {
  return history.dates.map((date) => (isRowNumber(date) ? Number(date) : date));
}

/** One method at one horizon. Exceedances are marked for the first probability. */
function backtestPanel(tests: RiskBacktest[]): Panel {
  const [{ method, horizon, probability, exceedances, exceedanceRate, quantileLoss, history }] = tests;
  const x = positionsOf(tests[0]);
  const exceeded = indicesWhere(x.length, (at) => -history.returns[at] > history.valueAtRisk[at]);
  const limits = tests.map(
    (test, colour): Mark => ({
      type: "line",
      x,
      y: test.history.valueAtRisk.map((loss) => -loss),
      label: `minus VaR at ${percent(test.probability)}`,
      thin: true,
      colour,
    }),
  );
  return {
    title: `${METHOD_TITLES[method]}: ${counted(exceedances, "exceedance")} at ${percent(probability)}, a rate of ${percent(exceedanceRate)}, quantile loss ${quantileLoss.toPrecision(3)}`,
    y: { label: `${horizon}-day return` },
    marks: [
      { type: "line", x, y: history.returns, label: "return", colour: "muted", thin: true },
      ...limits,
      {
        type: "points",
        x: exceeded.map((at) => x[at]),
        y: exceeded.map((at) => history.returns[at]),
        label: `exceedance at ${percent(probability)}`,
        colour: "alert",
      },
    ],
  };
}

/** The methods side by side, at one horizon and probability. Their colours follow those of the probabilities. */
function comparisonPanels(tests: RiskBacktest[], firstColour: number): Panel[] {
  const [first] = tests;
  const { horizon, probability } = first;
  const x = positionsOf(first);
  const lines = (heights: (test: RiskBacktest) => number[]) =>
    tests.map(
      (test, at): Mark => ({
        type: "line",
        x,
        y: heights(test),
        label: METHOD_TITLES[test.method],
        colour: firstColour + at,
        thin: true,
      }),
    );
  const own = quantileLosses(first.history, probability);
  const excess = ({ history }: RiskBacktest) =>
    runningSum(quantileLosses(history, probability).map((loss, at) => loss - own[at]));
  const asked = `${percent(probability)} and ${counted(horizon, "day")}`;
  const losses: Panel = {
    title: `Quantile loss at ${asked}, summed, less that of ${METHOD_TITLES[first.method]} (below zero: better)`,
    y: { label: "loss" },
    height: 0.7,
    marks: lines(excess),
  };
  const factors: Panel = {
    title: `Tracking factor at ${asked}`,
    y: { label: "factor" },
    height: 0.7,
    marks: [{ type: "rule", y: 1, colour: "muted" }, ...lines(({ history }) => history.trackingFactor ?? [])],
  };
  return [...(tests.length > 1 ? [losses] : []), ...(first.untracked ? [factors] : [])];
}

function backtestChart(result: RiskResult, backtests: RiskBacktest[]): Chart {
  const firsts = backtests.filter(({ probability }) => probability === backtests[0].probability);
  const x: Axis = isRowNumber(result.data.to) ? { label: "row" } : { type: "date" };
  return {
    title: `Returns against ${result.settings.track ? "tracked " : ""}value at risk`,
    subtitle: describePortfolio(result),
    x,
    panels: [
      ...firsts.map(({ method, horizon }) =>
        backtestPanel(backtests.filter((test) => test.method === method && test.horizon === horizon)),
      ),
      ...comparisonPanels(
        firsts.filter(({ horizon }) => horizon === backtests[0].horizon),
        backtests.length / firsts.length,
      ),
    ],
    caption: [describeFits(result), ...describeTracking(result)].join(" "),
  };
}

function forecastChart(result: RiskResult): Chart {
  const { forecasts, ghica } = result;
  const panels = (["valueAtRisk", "expectedShortfall"] as const).map(
    (measure): Panel => ({
      y: { label: measure === "valueAtRisk" ? "value at risk" : "expected shortfall", zero: true },
      height: 0.7,
      marks: [...new Set(forecasts.map(({ method }) => method))].map((method) => {
        const own = forecasts.filter((forecast) => forecast.method === method);
        const x = own.map(({ probability, horizon }) => `${percent(probability)}, ${counted(horizon, "day")}`);
        return { type: "bars", x, y: own.map((forecast) => forecast[measure]), label: METHOD_TITLES[method] };
      }),
    }),
  );
  if (ghica && ghica.density.x.length > 0) {
    const { horizon, probability, valueAtRisk } = forecasts.filter(({ method }) => method === "ghica")[0];
    panels.push({
      x: { label: `${horizon}-day return` },
      y: { label: "density", zero: true },
      marks: [
        { type: "line", ...ghica.density, label: METHOD_TITLES.ghica },
        {
          type: "rule",
          x: -valueAtRisk,
          text: `${result.settings.track ? "tracked " : ""}VaR at ${percent(probability)}`,
          colour: "alert",
        },
      ],
    });
  }
  const title = `Risk in the period after ${result.data.to}`;
  return {
    title,
    subtitle: describePortfolio(result),
    x: { type: "category" },
    panels,
    caption: describeTracking(result)[0],
  };
}

/** A back-test's returns against each method's VaR, or else the next period's forecasts. */
export function riskChart(result: RiskResult): Chart {
  return result.backtests ? backtestChart(result, result.backtests) : forecastChart(result);
}

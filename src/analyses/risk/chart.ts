import { counted } from "../../base/wording.js";
import { indicesWhere } from "../../data/rows.js";
import type { Axis, Chart, Mark, Panel, Position } from "../../output/plot/chart.js";
import { METHOD_TITLES } from "./methods.js";
import { describeFits, describePortfolio } from "./report.js";
import type { RiskBacktest, RiskResult } from "./result.js";

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

function isRowNumber(label: string): boolean {
  return /^\d+$/.test(label);
}

/** One method at one horizon. Exceedances are marked for the first probability. */
function backtestPanel(tests: RiskBacktest[]): Panel {
  const [{ method, horizon, probability, exceedances, exceedanceRate, history }] = tests;
  const x = history.dates.map((date): Position => (isRowNumber(date) ? Number(date) : date));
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
    title: `${METHOD_TITLES[method]}: ${counted(exceedances, "exceedance")} at ${percent(probability)}, a rate of ${percent(exceedanceRate)}`,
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

function backtestChart(result: RiskResult, backtests: RiskBacktest[]): Chart {
  const firsts = backtests.filter(({ probability }) => probability === backtests[0].probability);
  const x: Axis = isRowNumber(result.data.to) ? { label: "row" } : { type: "date" };
  return {
    title: "Returns against value at risk",
    subtitle: describePortfolio(result),
    x,
    panels: firsts.map(({ method, horizon }) =>
      backtestPanel(backtests.filter((test) => test.method === method && test.horizon === horizon)),
    ),
    caption: describeFits(result),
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
        { type: "rule", x: -valueAtRisk, text: `VaR at ${percent(probability)}`, colour: "alert" },
      ],
    });
  }
  const title = `Risk in the period after ${result.data.to}`;
  return { title, subtitle: describePortfolio(result), x: { type: "category" }, panels };
}

/** A back-test's returns against each method's VaR, or else the next period's forecasts. */
export function riskChart(result: RiskResult): Chart {
  return result.backtests ? backtestChart(result, result.backtests) : forecastChart(result);
}

// What the report's sections and the charts share.
import { counted } from "../../base/wording.js";
import type { Column } from "../../output/report/report.js";
import { METHOD_TITLES } from "./methods.js";
import type { RiskForecast, RiskResult } from "./result.js";

export const LOSS = { significant: 4 };
export const FACTOR = { decimals: 3 };

export const QUESTION: Column[] = [
  { heading: "Method" },
  { heading: "Days", format: "integer" },
  { heading: "Probability", format: "exact" },
];

export function questionOf({ method, horizon, probability }: Pick<RiskForecast, "method" | "horizon" | "probability">) {
  return [METHOD_TITLES[method], horizon, probability];
}

export function describePortfolio({ data, settings }: RiskResult): string {
  const weights = typeof settings.weights === "string" ? settings.weights : "given";
  const returns = `${counted(data.returns, "return")} from ${data.from} to ${data.to}`;
  const assets = data.columns.length === 1 ? `1 asset (${data.columns[0]})` : counted(data.columns.length, "asset");
  return `${assets}, ${weights} weights, ${returns}`;
}

export function describeFits({ settings }: RiskResult): string {
  if (settings.refit === undefined) return "Fitted once to all the data, which looks ahead.";
  return `Fitted to the past only, and again every ${counted(settings.refit, "day")}.`;
}

export function describeTracking({ settings }: RiskResult): string[] {
  const tracked =
    "VaR and shortfall include the tracking factor, which rose after each past exceedance and fell otherwise.";
  return settings.track ? [tracked] : [];
}

import { pickRuleTable } from "../../calibration/table/match.js";
import { decide } from "../../lcp/decision.js";
import type { RuleTable, Table } from "../../lcp/table.js";
import { shareWhere } from "../summaries.js";
import type { POWER } from "./paper.js";
import type { Scenario } from "./scenarios.js";

export const STEPS = [1, 2, 3, 4, 5];
export const VERSIONS = ["published", "ours, same rho", "ours, same false alarms"];

type Published = (typeof POWER)[number];
export type Statistics = Record<Scenario, number[][]>;
/** The shares of series first rejected at each step, then in all, and last the largest standard error among those. */
type Shares = (number | null)[];

export function fromPercent(percent: number): number {
  return Math.round(10 * percent) / 1000;
}

/** The critical values, each moved by so many of its standard errors. */
export function thresholds({ steps }: RuleTable, errors: number): number[] {
  return steps.map((step) => step.criticalValue + errors * step.standardError);
}

function sharesUnder(series: number[][], values: number[]): number[] {
  const accepted = series.map((statistics) => decide((k) => statistics[k - 1], values, statistics.length).accepted);
  const atSteps = STEPS.map((step) => shareWhere(accepted, (k) => k === step - 1));
  return [...atSteps, shareWhere(accepted, (k) => k < STEPS.length)];
}

export function firstRejections(series: number[][], rule: RuleTable): Shares {
  const [low, shares, high] = [-1, 0, 1].map((errors) => sharesUnder(series, thresholds(rule, errors)));
  // At a low false-alarm rate, the error of the critical values can outweigh that of counting series.
  const errors = shares.map((share, at) =>
    Math.hypot(Math.sqrt((share * (1 - share)) / series.length), (high[at] - low[at]) / 2),
  );
  return [...shares, Math.max(...errors)];
}

function publishedShares(published: Published, scenario: Scenario): Shares {
  if (scenario === "HOMO") return [...STEPS.map(() => null), fromPercent(published.HOMO), null];
  const percents = published[scenario];
  return [...[...percents, 0, percents.reduce((sum, percent) => sum + percent)].map(fromPercent), null];
}

/** One of the paper's nine tables: for each scenario, the shares in the order of `VERSIONS`. */
export function compare(published: Published, table: Table, statistics: Statistics) {
  const { r, rho, HOMO } = published;
  const rules = [pickRuleTable(table, { r: [r], rho: [rho] }), pickRuleTable(table, { level: [fromPercent(HOMO)] })];
  const sharesIn = (scenario: Scenario) => [
    publishedShares(published, scenario),
    ...rules.map((rule) => firstRejections(statistics[scenario], rule)),
  ];
  return { r, rho, sharesIn };
}

export type Comparison = ReturnType<typeof compare>;

import { counted, listed } from "../../base/wording.js";
import { describeRule, ruleOf } from "../../lcp/rules.js";
import { modelNamed } from "../../models/index.js";
import type { Cell, Column, Report, Section, TidyTable } from "../../output/report/report.js";
import { tidyOver } from "../../output/report/tidy.js";
import type { Detection, DetectionResult } from "./detection.js";
import { flattenEstimate, headingOf, matricesOf, scalarsOf } from "./estimates.js";

const FIGURE = { significant: 4 };
const LATEST_DATES = 10;

type Recorded = Pick<Detection, "model" | "rule" | "r" | "rho" | "level" | "falseAlarm" | "simulation" | "data">;

/** The data, the null and the critical values behind a result, a line each. */
export function contextOf(record: Recorded): string[] {
  const { data, model, simulation, falseAlarm } = record;
  return [
    `Data: ${listed(data.columns, 12)}; ${counted(data.observations, "observation")}, ${data.from} to ${data.to}`,
    `Null: ${modelNamed(model.name).describe(model)}`,
    `Table: ${describeRule(ruleOf(record))}; ${counted(simulation.replications, "replication")}; ` +
      `false-alarm probability ${Number((100 * falseAlarm).toPrecision(3))}%`,
  ];
}

/** The chosen window, and what ended the search, in a sentence. */
export function describeWindow({ length, since, date, accepted, endedBy }: DetectionResult): string {
  const ending = {
    rejection: `step ${accepted + 1} rejects`,
    history: `no step rejects, but the history is too short for step ${accepted + 1}`,
    ladder: "no step rejects, and it is the ladder's longest",
  }[endedBy];
  return `Homogeneous window: length ${length}, from ${since} to ${date} (${ending})`;
}

function estimateColumns(result: DetectionResult): Column[] {
  return scalarsOf(result.estimate).map(([name]) => ({ heading: headingOf(name), format: FIGURE }));
}

function estimateCells(result: DetectionResult): Cell[] {
  return scalarsOf(result.estimate).map(([, value]) => value);
}

export function estimateSection(result: DetectionResult): Section {
  return { heading: describeWindow(result), columns: estimateColumns(result), rows: [estimateCells(result)] };
}

function estimateSections(result: DetectionResult, names: string[]): Section[] {
  const matrices = matricesOf(result.estimate).map(([name, rows]) => {
    // A mixing matrix has a row for each series; any other has a column for each.
    const byRow = name === "mixing" ? rows[0].map((_, column) => rows.map((row) => row[column])) : rows;
    return {
      heading: `${headingOf(name)} matrix${byRow === rows ? "" : ", transposed"}`.replace(/^./, (c) => c.toUpperCase()),
      columns: [{ heading: "component" }, ...names.map((heading) => ({ heading, format: FIGURE, verbatim: true }))],
      rows: byRow.map((row, index) => [String(index + 1), ...row]),
    };
  });
  return [estimateSection(result), ...matrices];
}

function decisionAt(result: DetectionResult, k: number, criticalValue: number): string {
  if (k <= result.accepted) return "accept";
  if (k === result.accepted + 1) return "reject";
  return result.statistics[k - 1] > criticalValue ? "(above)" : "(below)";
}

function stepsSection({ results: [result], lengths, criticalValues, standardErrors }: Detection): Section {
  return {
    heading: "Steps",
    columns: [
      { heading: "step", format: "integer" },
      { heading: "length", format: "integer" },
      { heading: "statistic", format: FIGURE },
      { heading: "critical value", format: FIGURE },
      { heading: "std. error", format: { significant: 2 } },
      { heading: "decision" },
    ],
    rows: result.statistics.map((statistic, index) => [
      index + 1,
      lengths[index + 1],
      statistic,
      criticalValues[index],
      standardErrors[index],
      decisionAt(result, index + 1, criticalValues[index]),
    ]),
  };
}

function rollingSections({ results, lengths, model }: Detection): Section[] {
  // A matrix has no place in a row, so the figures that the plot follows stand in for it.
  const latest = results.slice(-LATEST_DATES).map((result) => ({
    ...result,
    estimate: { ...modelNamed(model.name).trace?.(result.estimate), ...result.estimate },
  }));
  const counts = lengths.map((_, k) => results.filter((result) => result.accepted === k).length);
  const cutShort = results.filter((result) => result.endedBy === "history").length;
  return [
    {
      heading: `Windows chosen on ${counted(results.length, "date")}, from ${results[0].date}`,
      columns: [
        { heading: "length", format: "integer" },
        { heading: "dates", format: "integer" },
        { heading: "share", format: { percent: 1 } },
      ],
      rows: lengths.map((length, k) => [length, counts[k], counts[k] / results.length]),
      notes: cutShort > 0 ? [`On ${counted(cutShort, "date")}, history ended the search, not a rejection.`] : [],
    },
    {
      heading: "Latest dates",
      columns: [
        { heading: "date" },
        { heading: "length", format: "integer" },
        { heading: "since" },
        ...estimateColumns(latest[0]),
      ],
      rows: latest.map((result) => [result.date, result.length, result.since, ...estimateCells(result)]),
      notes: ["CSV and JSON have every date."],
    },
  ];
}

function tidyOf({ results, criticalValues }: Detection): TidyTable {
  const estimateNames = flattenEstimate(results[0].estimate).map(([name]) => name);
  const statisticNames = criticalValues.map((_, index) => `statistic_${index + 1}`);
  const columns = ["date", "accepted", "length", "since", "endedBy", ...estimateNames, ...statisticNames];
  return tidyOver(columns, results, ({ date, accepted, length, since, endedBy, estimate, statistics }) => [
    ...[date, accepted, length, since, endedBy],
    ...flattenEstimate(estimate).map(([, value]) => value),
    ...criticalValues.map((_, index) => statistics[index] ?? null),
  ]);
}

export function detectionReport(detection: Detection): Report {
  const { model, rolling, results, data, warnings } = detection;
  return {
    title: rolling ? `Rolling detection: ${model.name}` : `Detection: ${model.name} at ${results[0].date}`,
    context: contextOf(detection),
    sections: rolling
      ? rollingSections(detection)
      : [...estimateSections(results[0], data.columns), stepsSection(detection)],
    tidy: tidyOf(detection),
    warnings,
  };
}

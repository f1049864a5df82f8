import { describeRule, ruleOf } from "../../lcp/rules.js";
import { FEW_REJECTIONS, type RuleTable, type Table, type TableStep } from "../../lcp/table.js";
import { formatNumber } from "../../output/report/cells.js";
import type { NumberFormat, Report, Section, TidyTable } from "../../output/report/report.js";
import { commandLineOf } from "./command-line.js";
import { capitalised, describeEngine, describeNull, describeReplications, percent, tableTitle } from "./wording.js";

const MARKS = [
  {
    sign: "!",
    applies: ({ criticalValue }: TableStep) => criticalValue === 0,
    note: "The budget covers every series that is left, so this step always rejects.",
  },
  {
    sign: "+",
    applies: ({ rejections }: TableStep) => rejections === 0,
    note: "No series was rejected here, so the value is only a lower bound.",
  },
  {
    sign: "*",
    applies: ({ rejections }: TableStep) => rejections < FEW_REJECTIONS,
    note: `Rests on fewer than ${FEW_REJECTIONS} rejections: the value and its standard error are rough.`,
  },
];

/** Enough decimals to show the smallest standard error, and a second digit unless it starts at 3 or more. */
function valueFormat(steps: TableStep[]): NumberFormat {
  const least = Math.min(1, ...steps.map(({ standardError }) => standardError).filter((error) => error > 0));
  return { decimals: Math.min(Math.max(Math.ceil(Math.log10(3 / least)), 2), 8) };
}

function ruleSection(table: RuleTable, replications: number): Section {
  const { steps, falseAlarm, riskBound } = table;
  const format = valueFormat(steps);
  const marks = steps.map((step) => MARKS.find(({ applies }) => applies(step)));
  let rejected = 0;
  const rows = steps.map(({ step, length, criticalValue, standardError, rejections }, at) => {
    rejected += rejections;
    const value = { value: criticalValue, mark: marks[at]?.sign };
    return [step, length, value, standardError, rejections, rejected / replications];
  });
  const error = Math.sqrt((falseAlarm * (1 - falseAlarm)) / replications);
  const bound = table.rule === "level" ? "" : ` Risk bound ${formatNumber(riskBound, { significant: 4 })}.`;
  return {
    heading: capitalised(describeRule(ruleOf(table))),
    columns: [
      { heading: "Step", format: "exact" },
      { heading: "Length", format: "exact" },
      { heading: "Critical value", format },
      { heading: "Std. error", format },
      { heading: "Rejections", format: "integer" },
      { heading: "False alarms so far", format: { percent: falseAlarm < 0.01 ? 3 : 2 } },
    ],
    rows,
    notes: [
      `False-alarm probability ${percent(falseAlarm)} (standard error ${percent(error, 2)}).${bound}`,
      ...MARKS.filter((mark) => marks.includes(mark)).map(({ sign, note }) => `${sign} ${note}`),
    ],
  };
}

function tidyTable({ model, null: record, simulation, tables }: Table): TidyTable {
  const ruleColumns = ["rule", "r", "rho", "level"] as const;
  const stepColumns = ["step", "length", "criticalValue", "standardError", "rejections"] as const;
  const summaryColumns = ["falseAlarm", "riskBound"] as const;
  const runColumns = ["replications", "seed", "engine"] as const;
  return {
    columns: ["model", ...ruleColumns, ...stepColumns, ...summaryColumns, ...runColumns, "null"],
    trailing: 1,
    rows: tables.flatMap((table) =>
      table.steps.map((step) => [
        model.name,
        ...ruleColumns.map((key) => table[key] ?? null),
        ...stepColumns.map((key) => step[key]),
        ...summaryColumns.map((key) => table[key]),
        ...runColumns.map((key) => simulation[key]),
        record?.kind ?? "model",
      ]),
    ),
  };
}

export function tableReport(table: Table): Report {
  const { lengths, simulation, tables, warnings } = table;
  return {
    title: tableTitle(table),
    context: [
      `Null: ${describeNull(table)}`,
      `Windows: ${lengths[0]}, which is always accepted, to ${lengths.at(-1)}`,
      `Draws: ${describeReplications(simulation)}`,
      describeEngine(simulation),
    ],
    sections: tables.map((each) => ruleSection(each, simulation.replications)),
    tidy: tidyTable(table),
    warnings,
    command: commandLineOf(table),
    briefCommand: commandLineOf(table, { brief: true }),
  };
}

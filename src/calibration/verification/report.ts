import { listed } from "../../base/wording.js";
import { describeRule, ruleOf } from "../../lcp/rules.js";
import { describeSteps } from "../../lcp/tabulate.js";
import type { Chart } from "../../output/plot/chart.js";
import type { Report, Section, TidyTable } from "../../output/report/report.js";
import { capitalised, describeEngine, describeNull, describeReplications, percent } from "../table/wording.js";
import { MAX_STANDARD_ERRORS, POOL_ALLOWANCE, type Verification, type VerifiedRule } from "./result.js";

const BEYOND_CHANCE = `more than ${MAX_STANDARD_ERRORS} standard errors`;

function faultsOf({ steps, falseAlarm, statedFalseAlarm, falseAlarmVerdict }: VerifiedRule): string[] {
  const failed = steps.filter(({ verdict }) => verdict === "fail").map(({ step }) => step);
  const alarms = `gives ${percent(falseAlarm)} false alarms where it states ${percent(statedFalseAlarm)}`;
  return [
    ...(failed.length > 0 ? [`overspends at ${describeSteps(failed)}`] : []),
    ...(falseAlarmVerdict === "fail" ? [alarms] : []),
  ];
}

/** The outcome in a sentence, without its full stop. */
export function conclusionOf({ tables, passed, data }: Verification): string {
  if (data) {
    const { falseAlarm, statedFalseAlarm } = tables.find((table) => !table.passed) ?? tables[0];
    const found = `its false-alarm probability on their pool is ${percent(falseAlarm)}, where it states ${percent(statedFalseAlarm)}`;
    return passed
      ? `the table suits these data, to within a factor of ${POOL_ALLOWANCE}: ${found}`
      : `the table does not suit these data: ${found}. Calibrate with --fit FILE --null resample`;
  }
  if (passed) {
    const steps = tables.flatMap((table) => table.steps);
    const checked = steps.filter(({ verdict }) => verdict !== "skipped").length;
    if (checked === 0) return "the table does not fail, but no step had enough rejections to be checked";
    return `the table passes: of ${steps.length} values, ${checked} were checked, and none overspends by ${BEYOND_CHANCE}`;
  }
  const [first, ...others] = tables.filter((table) => !table.passed);
  const rule = tables.length > 1 ? `under ${describeRule(ruleOf(first))} ` : "";
  const more = others.length > 0 ? `; so do ${others.length} more of its rules` : "";
  return `the table fails: ${rule}it ${faultsOf(first).join(", and ")}${more}`;
}

function ruleSection(table: VerifiedRule): Section {
  const [low, high] = table.falseAlarmInterval.map((share) => percent(share));
  return {
    heading: capitalised(describeRule(ruleOf(table))),
    columns: [
      { heading: "Step", format: "exact" },
      { heading: "Length", format: "exact" },
      { heading: "Critical value", format: { significant: 4 } },
      { heading: "Rejections", format: "integer" },
      { heading: "Budget used", format: { percent: 1 } },
      { heading: "95% from", format: { percent: 1 } },
      { heading: "to", format: { percent: 1 } },
      { heading: "Excess", format: { decimals: 1 } },
      { heading: "Verdict" },
    ],
    rows: table.steps.map((step) => [
      step.step,
      step.length,
      step.criticalValue,
      step.rejections,
      step.budgetUsed,
      ...step.budgetUsedInterval.map((end) => (step.rejections > 0 ? end : null)),
      step.excess,
      step.verdict,
    ]),
    notes: [
      `False alarms ${percent(table.falseAlarm)} (95% from ${low} to ${high}); ` +
        `the table states ${percent(table.statedFalseAlarm)}: ${table.falseAlarmVerdict}.`,
    ],
  };
}

function tidyVerification({ model, simulation, tables }: Verification): TidyTable {
  const records = tables.flatMap((table) =>
    table.steps.map(({ budgetUsedInterval, excess, verdict, ...step }) => ({
      model: model.name,
      rule: table.rule,
      r: table.r ?? null,
      rho: table.rho ?? null,
      level: table.level ?? null,
      step: step.step,
      length: step.length,
      criticalValue: step.criticalValue,
      rejections: step.rejections,
      budgetUsed: step.budgetUsed,
      budgetUsedLow: budgetUsedInterval[0],
      budgetUsedHigh: budgetUsedInterval[1],
      excess,
      verdict,
      falseAlarm: table.falseAlarm,
      falseAlarmLow: table.falseAlarmInterval[0],
      falseAlarmHigh: table.falseAlarmInterval[1],
      statedFalseAlarm: table.statedFalseAlarm,
      passed: table.passed,
      replications: simulation.replications,
      seed: simulation.seed,
    })),
  );
  return { columns: Object.keys(records[0]), rows: records.map(Object.values) };
}

export function verificationReport(verification: Verification): Report {
  const { model, calibration, simulation, tables, data, warnings } = verification;
  const notes = [
    data
      ? `Excess is the spending beyond ${POOL_ALLOWANCE} times the budget, in standard errors: a pool has an error of its own.`
      : "Excess is the overspending in standard errors, the table's own counted with the fresh draws'. " +
        "A correct table spends its whole budget, so about half of its steps are over 100%.",
    `${capitalised(conclusionOf(verification))}.`,
  ];
  return {
    title: `A ${model.name} table on fresh draws`,
    context: [
      `Null: ${describeNull(verification)}`,
      `Table: ${describeReplications(calibration)}`,
      `Fresh: ${describeReplications(simulation)}`,
      ...(data ? [`Pool: ${listed(data.columns, 12)}, ${data.from} to ${data.to}`] : []),
      describeEngine(simulation),
    ],
    sections: [...tables.map(ruleSection), { columns: [], rows: [], notes }],
    tidy: tidyVerification(verification),
    warnings,
  };
}

export function verificationChart(verification: Verification): Chart {
  const { model, simulation, tables } = verification;
  return {
    title: `A ${model.name} table on fresh draws`,
    subtitle: `${capitalised(conclusionOf(verification))}.`,
    x: { label: "Window length", type: "log", ticks: tables[0].steps.map(({ length }) => length) },
    panels: tables.map((table) => {
      const x = table.steps.map(({ length }) => length);
      const [low, high] = [0, 1].map((end) => table.steps.map((step) => step.budgetUsedInterval[end]));
      const withVerdict = (verdict: string) =>
        table.steps.map((step) => (step.verdict === verdict ? step.budgetUsed : null));
      return {
        title: capitalised(describeRule(ruleOf(table))),
        y: { label: "Budget used", percent: true },
        marks: [
          { type: "rule", y: 1 },
          { type: "errorBars", x, low, high },
          { type: "points", x, y: withVerdict("pass"), label: "pass", colour: 0 },
          { type: "points", x, y: withVerdict("fail"), label: "fail", colour: "alert" },
          { type: "points", x, y: withVerdict("skipped"), label: "skipped", colour: 0, hollow: true },
        ],
      };
    }),
    caption: `${describeReplications(simulation)}. Bars are 95% intervals from the fresh draws alone.`,
  };
}

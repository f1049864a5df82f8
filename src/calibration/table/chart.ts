import { FEW_REJECTIONS, type RuleTable, type Table } from "../../lcp/table.js";
import type { Chart, Mark, Panel } from "../../output/plot/chart.js";
import { commandLineOf } from "./command-line.js";
import { describeNull, describeReplications, percent, tableTitle } from "./wording.js";

/** More curves than this in one panel cannot be followed, so a larger grid gets a panel for each r. */
const MAX_CURVES = 6;

function curve(table: RuleTable, colour: number): Mark[] {
  const { steps } = table;
  const setting = table.rule === "level" ? `level ${table.level}` : `r = ${table.r}, ρ = ${table.rho}`;
  const label = `${setting} (${percent(table.falseAlarm)})`;
  const x = steps.map(({ length }) => length);
  const shifted = (errors: number) =>
    steps.map((step) => Math.max(0, step.criticalValue + errors * step.standardError));
  const points = (rough: boolean): Mark => {
    const y = steps.map((step) => (step.rejections < FEW_REJECTIONS === rough ? step.criticalValue : null));
    return { type: "points", x, y, hollow: rough, label, colour };
  };
  return [
    { type: "line", x, y: shifted(0), label, colour },
    { type: "errorBars", x, low: shifted(-2), high: shifted(2), colour },
    points(false),
    points(true),
  ];
}

function panelsOf(tables: RuleTable[]): Panel[] {
  const powers = [...new Set(tables.map(({ r }) => r))];
  const groups = tables.length <= MAX_CURVES ? [tables] : powers.map((power) => tables.filter(({ r }) => r === power));
  return groups.map((group) => ({ y: { label: "Critical value" }, marks: group.flatMap(curve) }));
}

export function tableChart(table: Table): Chart {
  const { lengths, simulation, tables } = table;
  const anyRough = tables.some(({ steps }) => steps.some(({ rejections }) => rejections < FEW_REJECTIONS));
  const hollow = anyRough ? ` Hollow points rest on fewer than ${FEW_REJECTIONS} rejections.` : "";
  const rules = [...new Set(tables.map(({ rule }) => rule))];
  const key = `In brackets, the false-alarm probability. Bars reach two standard errors each way.${hollow}`;
  return {
    title: `${tableTitle(table)}, ${rules.join(" and ")} rule${rules.length > 1 ? "s" : ""}`,
    subtitle: `Null: ${describeNull(table)}`,
    x: { label: "Window length", type: "log", ticks: lengths.slice(1) },
    panels: panelsOf(tables),
    caption: `${describeReplications(simulation)}. ${key}`,
    command: commandLineOf(table),
  };
}

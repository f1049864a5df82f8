import { keyFromSeed } from "../../base/numeric/philox.js";
import { counted } from "../../base/wording.js";
import { pickRuleTable } from "../../calibration/table/match.js";
import { spreadOverCores } from "../../engines/cpu/spread.js";
import { describeRule, ruleOf } from "../../lcp/rules.js";
import type { Table } from "../../lcp/table.js";
import { tvica } from "../../models/tvica/index.js";
import type { Chart, Mark } from "../../output/plot/chart.js";
import type { Cell } from "../../output/report/report.js";
import type { SimulatedStudy, StudyRun, StudyTable } from "../study.js";
import { calibrateFor, criticalValuesOf, describePrecision } from "../tables.js";
import { PAPER, POWER } from "./paper.js";
import { type Comparison, compare, fromPercent, STEPS, type Statistics, thresholds, VERSIONS } from "./rejections.js";
import { JPLF_CORRELATION, SCENARIOS, type Scenario, scenarioTask } from "./scenarios.js";

const GRID = [0.1, 0.5, 1];
const SHARE = { percent: 1 };

function fullTable({ r, rho, sharesIn }: Comparison): StudyTable {
  return {
    name: `r=${r},rho=${rho}`,
    heading: `Series first rejected at each step, for r = ${r} and rho = ${rho}`,
    columns: [
      { heading: "scenario" },
      { heading: "critical values" },
      ...[...STEPS.map((step) => `step ${step}`), "in all", "largest s.e."].map((heading) => ({
        heading,
        format: SHARE,
      })),
    ],
    rows: SCENARIOS.flatMap((scenario) => sharesIn(scenario).map((shares, at) => [scenario, VERSIONS[at], ...shares])),
  };
}

const HIGHLIGHTS: [heading: string, scenario: Scenario, place: number][] = [
  ["HOMO in all", "HOMO", STEPS.length],
  ["JPLF at 3", "JPLF", 2],
  ["JPEM at 3", "JPEM", 2],
  ["SLEM at 2", "SLEM", 1],
  ["SLEM at 3", "SLEM", 2],
];

function summaryTable(comparisons: Comparison[]): StudyTable {
  return {
    name: "summary",
    heading: "Summary of the nine tables",
    columns: [
      { heading: "r", format: "exact" },
      { heading: "rho", format: "exact" },
      { heading: "critical values" },
      ...HIGHLIGHTS.map(([heading]) => ({ heading, format: SHARE })),
    ],
    rows: comparisons.flatMap(({ r, rho, sharesIn }) =>
      VERSIONS.map((version, at): Cell[] => [
        ...[r, rho, version],
        ...HIGHLIGHTS.map(([, scenario, place]) => sharesIn(scenario)[at][place]),
      ]),
    ),
    notes: [
      "The paper's false-alarm rates are far below what its own condition (8) gives at its rho. So power is also " +
        "compared under the level rule, set to the paper's rate in HOMO.",
      "At rho = 1 the budget can cover every series that is left, and the last step then always rejects.",
    ],
  };
}

function criticalValuesTable({ tables }: Table): StudyTable {
  return {
    name: "critical values",
    heading: "Our critical values",
    columns: [
      { heading: "rule" },
      ...[...STEPS.map((step) => `step ${step}`), "largest s.e."].map((heading) => ({
        heading,
        format: { decimals: 2 },
      })),
    ],
    rows: tables.map((rule) => [
      describeRule(ruleOf(rule)),
      ...criticalValuesOf(rule),
      Math.max(...rule.steps.map((step) => step.standardError)),
    ]),
  };
}

function criticalValuesChart(table: Table): Chart {
  const x = table.lengths.slice(1);
  const line = (r: number, rho: number): Mark => {
    const y = criticalValuesOf(pickRuleTable(table, { r: [r], rho: [rho] })).map((value) => value || null);
    return { type: "line", x, y, label: `rho = ${rho}` };
  };
  return {
    title: "Critical values of time-varying ICA",
    x: { label: "window length", type: "log", ticks: x },
    panels: GRID.map((r) => ({
      title: `r = ${r}`,
      y: { label: "critical value" },
      height: 0.6,
      marks: GRID.map((rho) => line(r, rho)),
    })),
    caption: "A critical value of zero, at which a step always rejects, is left out.",
  };
}

function powerChart({ r, rho, sharesIn }: Comparison): Chart {
  const x = STEPS.map(String);
  return {
    title: "Where the test first rejects",
    subtitle: `r = ${r}, rho = ${rho}`,
    x: { label: "step", type: "category" },
    panels: SCENARIOS.slice(1).map((scenario) => ({
      title: scenario,
      y: { label: "series", percent: true, domain: [0, 1] },
      height: 0.6,
      marks: sharesIn(scenario).map(
        (y, at): Mark => ({ type: "bars", x, y: y.slice(0, STEPS.length), label: VERSIONS[at] }),
      ),
    })),
  };
}

async function simulateScenarios({ seed, threads, control }: StudyRun, table: Table, count: number) {
  const settings = tvica.resolve({});
  const highest = STEPS.map((k) => Math.max(...table.tables.map((rule) => thresholds(rule, 1)[k - 1])));
  const statistics = {} as Statistics;
  for (const scenario of SCENARIOS) {
    control.onNote?.(`Simulating ${scenario}.`);
    // A key of its own keeps a scenario's series apart from those that the table was made on.
    const trial = { settings, scenario, key: keyFromSeed(`${seed}/${scenario}`), highest };
    statistics[scenario] = await spreadOverCores(count, "series", { ...control, threads }, (pool, start, end) =>
      pool.run(scenarioTask, trial, start, end),
    );
  }
  return statistics;
}

export const tvicaPower: SimulatedStudy = {
  name: "tvica-power",
  summary: "false alarms and power of the ICA test, in four scenarios and under nine rules",
  source: `${PAPER}, Table 1 and Figure 3`,
  async run(run) {
    const [replications, count] = run.quick ? [200, 30] : [5000, 1000];
    const level = [...new Set(POWER.map(({ HOMO }) => fromPercent(HOMO)))];
    const rules = { r: GRID, rho: GRID, level };
    const table = await calibrateFor(run, "the default null", { model: tvica, given: {}, replications, ...rules });
    const statistics = await simulateScenarios(run, table, count);
    const comparisons = POWER.map((published) => compare(published, table, statistics));
    return {
      context: [
        `${counted(count, "replication")} of each scenario; critical values from ${replications.toLocaleString("en-US")} more. ` +
          describePrecision(table.tables),
        "HOMO has no change. At t = 251 of 610, JPLF changes the whole mixing matrix and JPEM one entry. " +
          "In SLEM that entry falls smoothly from t = 220 to 380.",
        "Stand-ins: ten NIG(1.5, 0) sources, and for JPLF's first matrix the Cholesky factor of equal " +
          `correlations of ${JPLF_CORRELATION}. The paper gives neither, so JPLF's comparison is qualitative.`,
      ],
      tables: [criticalValuesTable(table), ...comparisons.map(fullTable), summaryTable(comparisons)],
      charts: { "critical-values": criticalValuesChart(table), rejections: powerChart(comparisons[4]) },
    };
  },
};

import type { Table } from "../../lcp/table.js";
import { cir } from "../../models/cir/index.js";
import type { Chart, Mark } from "../../output/plot/chart.js";
import type { StudyRun, StudyTable } from "../study.js";
import { calibrateFor, criticalValuesOf, describePrecision } from "../tables.js";
import { FITS } from "./paper.js";

const PAPERS_REPLICATIONS = 500;

const [WHOLE, CALM, CRISIS] = FITS.map(({ a, b, sigma }) => ({ name: "cir" as const, a, b, sigma }));
const NULLS = [
  { label: "1998–2009", model: WHOLE },
  { label: "1998–2007", model: CALM },
  { label: "2007–2009", model: CRISIS },
  { label: "low sigma", model: { ...WHOLE, sigma: CALM.sigma } },
];

interface Labelled {
  label: string;
  table: Table;
}

function nullsTable(all: Labelled[], replications: number): StudyTable {
  const rules = all.map(({ table }) => table.tables[0]);
  return {
    name: "critical values",
    heading: "Critical values under several nulls, at r = 0.5 and rho = 0.2",
    columns: [
      { heading: "length", format: "integer" },
      ...all.flatMap(({ label }, at) => [
        { heading: label, format: { decimals: 2 } },
        { heading: `s.e. ${at + 1}`, format: { decimals: 2 } },
      ]),
    ],
    rows: rules[0].steps.map(({ length }, k) => [
      length,
      ...rules.flatMap(({ steps }) => [steps[k].criticalValue, steps[k].standardError]),
    ]),
    notes: [
      "The paper plots four nulls without naming them, and finds values that fall with the length and differ " +
        "little. Stand-ins: its Table 3's three fits, and the first with the second's sigma.",
      `Each has ${replications.toLocaleString("en-US")} replications. The last is the first again, with the ` +
        `paper's ${PAPERS_REPLICATIONS}: too few to reach the tail, so its early values tend to be too low.`,
      describePrecision(rules.slice(0, NULLS.length)),
    ],
  };
}

function nullsChart(all: Labelled[]): Chart {
  const x = all[0].table.lengths.slice(1);
  const marks = all.map(({ label, table }, at): Mark => {
    return { type: "line", x, y: criticalValuesOf(table.tables[0]), label, dashed: at === NULLS.length };
  });
  return {
    title: "CIR critical values under several nulls",
    x: { label: "window length", type: "log", ticks: x },
    panels: [{ y: { label: "critical value", zero: true }, marks }],
  };
}

/** Figure 10. `main` is the table of the null that the paper goes on with. */
export async function compareNulls(run: StudyRun, replications: number) {
  const runs = [
    ...NULLS.map((entry) => ({ ...entry, replications })),
    { label: `${PAPERS_REPLICATIONS} runs`, model: WHOLE, replications: PAPERS_REPLICATIONS },
  ];
  const all: Labelled[] = [];
  for (const { label, model: given, replications } of runs) {
    // On shared random numbers the nulls would look more alike than their standard errors allow.
    const seed = all.length === 0 ? run.seed : `${run.seed}/null ${all.length + 1}`;
    all.push({
      label,
      table: await calibrateFor(run, `the null "${label}"`, { model: cir, given, replications, seed }),
    });
  }
  return { main: all[0].table, table: nullsTable(all, replications), chart: nullsChart(all) };
}

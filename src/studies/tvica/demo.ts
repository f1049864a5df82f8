import { type Columns, mean } from "../../base/numeric/columns.js";
import { keyFromSeed, type PhiloxKey } from "../../base/numeric/philox.js";
import { counted } from "../../base/wording.js";
import { spreadOverCores } from "../../engines/cpu/spread.js";
import type { Chart, Mark, Panel } from "../../output/plot/chart.js";
import type { SimulatedStudy, StudyTable } from "../study.js";
import { quantilesOf } from "../summaries.js";
import { DEMO_ERRORS, PAPER } from "./paper.js";
import { DEMO, type demoErrors, demoTask, runDemo } from "./two-mixings.js";

const METHODS = [
  ["static", "static ICA"],
  ["timeVarying", "time-varying ICA"],
] as const;

function errorsTable(errors: ReturnType<typeof demoErrors>): StudyTable {
  return {
    name: "errors",
    heading: "Root mean square error of the recovered sources",
    columns: [
      { heading: "method" },
      { heading: "observations" },
      ...["published", "our mean", "our 5%", "our 95%"].map((heading) => ({ heading, format: { decimals: 3 } })),
    ],
    rows: METHODS.flatMap(([method, label]) =>
      ["all", "after the change"].map((span, at) => {
        const sizes = errors.map((replication) => replication[method][at]);
        return [label, span, DEMO_ERRORS[method][at], mean(sizes), ...quantilesOf(sizes, [0.05, 0.95])];
      }),
    ),
    notes: [
      "The paper has one series. As there, time-varying ICA is fitted on each side of the known change.",
      "Components are standardised, and take the order and signs that are nearest to the sources.",
    ],
  };
}

function errorsChart(key: PhiloxKey): Chart {
  const first = runDemo(key, 0);
  const x = Array.from({ length: DEMO.length }, (_, index) => index + 1);
  const reach = Math.max(...[...first.sources, ...first.static].map((column) => Math.max(...column.map(Math.abs))));
  const panel = (title: string, columns: Columns): Panel => ({
    title,
    y: { domain: [-reach, reach] },
    height: 0.7,
    marks: [
      ...columns.map((y, at): Mark => ({ type: "line", x, y: [...y], thin: true, label: `source ${at + 1}` })),
      { type: "rule", x: DEMO.change + 0.5, colour: "ink" },
    ],
  });
  return {
    title: "Three sources whose mixing changes",
    subtitle: `The first series; the mixing matrix changes after observation ${DEMO.change}`,
    x: { label: "observation" },
    panels: [
      panel("Sources", first.sources),
      ...METHODS.map(([method, label]) => panel(`Errors of ${label}`, first[method])),
    ],
  };
}

export const tvicaDemo: SimulatedStudy = {
  name: "tvica-demo",
  summary: "static against time-varying ICA, on three sources whose mixing changes",
  source: `${PAPER}, section 1 and Figure 1`,
  async run({ quick, seed, threads, control }) {
    const key = keyFromSeed(seed);
    const count = quick ? 50 : 1000;
    const errors = await spreadOverCores(count, "series", { ...control, threads }, (pool, start, end) =>
      pool.run(demoTask, key, start, end),
    );
    return {
      context: [
        `${counted(count, "replication")} of three sources, mixed by the paper's A1 up to observation ` +
          `${DEMO.change} and by its A2 after that.`,
        `Stand-ins, which make the comparison qualitative: NIG(${DEMO.nig.join(", ")}) sources, and ` +
          `${DEMO.length} observations. The paper gives neither.`,
      ],
      tables: [errorsTable(errors)],
      charts: { errors: errorsChart(key) },
    };
  },
};

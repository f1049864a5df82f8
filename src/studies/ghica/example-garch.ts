// Slide 1-4: GARCH(1,1) parameters do not stay the same across the crash of 13 October 1989.

import { fitGarch, garchStandardErrors, garchVariances } from "../../analyses/risk/rivals/garch.js";
import { indicesWhere } from "../../data/rows.js";
import type { Chart, Mark } from "../../output/plot/chart.js";
import type { Cell } from "../../output/report/report.js";
import type { StudyTable } from "../study.js";

const MIN_RETURNS = 100;
const PARAMETERS = ["omega", "alpha", "beta"] as const;

/** With the published estimates and standard errors of ω, α and β. */
const PERIODS = [
  { from: "1988-01-04", to: "1989-10-13", estimates: [8.63e-6, 0.07, 0.87], errors: [6.36e-6, 0.03, 0.05] },
  { from: "1989-10-13", to: "1991-08-07", estimates: [6.54e-6, 0.17, 0.61], errors: [2.95e-6, 0.07, 0.12] },
  { from: "1988-01-04", to: "1991-08-07", estimates: [1.61e-5, 0.12, 0.83], errors: [6.93e-6, 0.04, 0.04] },
];

/** Undefined when the dates do not cover the periods. */
export function garchExample(name: string, column: Float64Array, dates: string[] = []) {
  const samples = PERIODS.map(({ from, to }) =>
    indicesWhere(dates.length, (day) => dates[day] >= from && dates[day] <= to),
  );
  if (samples.some((days) => days.filter((day) => column[day] !== 0).length < MIN_RETURNS)) return undefined;
  const rows: Cell[][] = [];
  const marks: Mark[] = [];
  const warnings: string[] = [];
  for (const [index, { from, to, estimates, errors }] of PERIODS.entries()) {
    const [label, days] = [`${from} to ${to}`, samples[index]];
    const returns = Float64Array.from(days, (day) => column[day]);
    const fit = fitGarch(returns);
    const own = garchStandardErrors(fit, returns);
    rows.push(...PARAMETERS.map((key, at) => [label, key, fit[key], own?.[at] ?? null, estimates[at], errors[at]]));
    const y = Array.from(garchVariances(fit, returns).subarray(0, -1), Math.sqrt);
    marks.push({ type: "line", x: days.map((day) => dates[day]), y, label, thin: true });
    if (!fit.converged) warnings.push(`The GARCH fit for ${label} did not converge.`);
  }
  const table: StudyTable = {
    name: "garch",
    heading: `GARCH(1,1) for ${name}, before and after 13 October 1989`,
    columns: [
      { heading: "Period" },
      { heading: "Parameter" },
      ...["Ours", "SE", "Slides", "SE, slides"].map((heading) => ({ heading, format: { significant: 3 } })),
    ],
    rows,
    notes: ["Normal maximum likelihood with mean zero. The slides' figures are for Allianz."],
  };
  const chart: Chart = {
    title: `The volatility of ${name} by GARCH(1,1), fitted to three periods`,
    x: { type: "date" },
    panels: [{ y: { label: "daily volatility", zero: true }, marks }],
  };
  return { table, chart, warnings };
}

// Slide 2-14: the negentropy of p N(0, 1) + (1 − p) N(1, 4), and its approximations.

import { negentropy } from "../../analyses/risk/ica/negentropy.js";
import { normalDensity } from "../../base/numeric/distributions.js";
import { normalOf } from "../../base/numeric/variates.js";
import type { Chart } from "../../output/plot/chart.js";
import type { StudyTable } from "../study.js";

const STEPS = 50;
const STEPS_PER_ROW = 5;
/** Evenly spaced quantiles stand for each normal, this many for each step of its weight. */
const POINTS_PER_STEP = 2000;
const GRID = { low: -20, high: 22, step: 0.01 };
const APPROXIMATIONS = { exp: "a (exp)", abs: "b (abs)", logcosh: "log cosh" } as const;

function normalQuantiles(count: number): number[] {
  return Array.from({ length: count }, (_, index) => normalOf(Math.floor(((index + 0.5) / count) * 2 ** 32)));
}

/** The true negentropy, and then each approximation. */
function negentropiesAt(step: number): number[] {
  const p = step / STEPS;
  const [centre, variance] = [1 - p, p + 5 * (1 - p) - (1 - p) ** 2];
  let entropy = 0;
  for (let x = GRID.low; x < GRID.high; x += GRID.step) {
    const density = p * normalDensity(x) + ((1 - p) * normalDensity((x - 1) / 2)) / 2;
    entropy -= GRID.step * density * Math.log(density);
  }
  const wide = normalQuantiles((STEPS - step) * POINTS_PER_STEP).map((z) => 1 + 2 * z);
  const values = Float64Array.from(
    normalQuantiles(step * POINTS_PER_STEP).concat(wide),
    (x) => (x - centre) / Math.sqrt(variance),
  );
  const contrasts = Object.keys(APPROXIMATIONS) as (keyof typeof APPROXIMATIONS)[];
  return [
    Math.log(2 * Math.PI * Math.E * variance) / 2 - entropy,
    ...contrasts.map((contrast) => negentropy(values, contrast)),
  ];
}

export function negentropyExample(): { table: StudyTable; chart: Chart } {
  const rows = Array.from({ length: STEPS + 1 }, (_, step) => [step / STEPS, ...negentropiesAt(step)]);
  const labels = ["True", ...Object.values(APPROXIMATIONS)];
  const title = "Negentropy of p N(0, 1) + (1 − p) N(1, 4)";
  const x = rows.map(([p]) => p);
  return {
    table: {
      name: "negentropy",
      heading: title,
      columns: [
        { heading: "p", format: { decimals: 1 } },
        ...labels.map((heading) => ({ heading, format: { decimals: 4 } })),
      ],
      rows: rows.filter((_, step) => step % STEPS_PER_ROW === 0),
      notes: [
        "The slides show a plot only. Their constants for a and b are swapped, and one is misprinted: ours are derived.",
      ],
    },
    chart: {
      title,
      x: { label: "p" },
      panels: [
        {
          y: { label: "negentropy", zero: true },
          marks: labels.map((label, at) => ({
            type: "line",
            x,
            y: rows.map((row) => row[at + 1]),
            label,
            dashed: at > 0,
          })),
        },
      ],
    },
  };
}

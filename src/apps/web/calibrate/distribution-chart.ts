import { counted } from "../../../base/wording.js";
import { commandLineOf } from "../../../calibration/table/command-line.js";
import { describeNull } from "../../../calibration/table/wording.js";
import type { Table, TableStep } from "../../../lcp/table.js";
import type { Chart, Mark } from "../../../output/plot/chart.js";
import { formatNumber } from "../../../output/report/cells.js";
import type { Histogram } from "../worker/histograms.js";

/** A bin of one draw still has a height on the log scale. */
export const FLOOR = 0.5;

/** The bins between `from` and `to`, cut off there, as the corners of their outline. */
export function outlineOf({ edges, counts }: Histogram, from: number, to: number): { x: number[]; y: number[] } {
  const inside = counts.flatMap((_, at) => (edges[at + 1] > from && edges[at] < to ? at : []));
  return {
    x: inside.flatMap((at) => [Math.max(edges[at], from), Math.min(edges[at + 1], to)]),
    y: inside.flatMap((at) => [counts[at] || FLOOR, counts[at] || FLOOR]),
  };
}

export function distributionChart(table: Table, step: TableStep, histogram: Histogram): Chart {
  const { criticalValue } = step;
  const side = (from: number, to: number, colour: Mark["colour"]): Mark[] => {
    const { x, y } = outlineOf(histogram, from, to);
    if (x.length === 0) return [];
    return [
      { type: "band", x, low: x.map(() => FLOOR), high: y, colour },
      { type: "line", x, y, thin: true, colour },
    ];
  };
  const text = `critical value ${formatNumber(criticalValue, { significant: 4 })}`;
  const marks = [...side(-Infinity, criticalValue, 0), ...side(criticalValue, Infinity, "alert")];
  const which = histogram.draws < table.simulation.replications ? "the first" : "all";
  return {
    title: `Null distribution at step ${step.step}, window length ${step.length}`,
    subtitle: `Null: ${describeNull(table)}`,
    x: { label: `Statistic at step ${step.step}` },
    panels: [
      {
        y: { label: "Draws (log scale)", type: "log", domain: [FLOOR, 1.5 * Math.max(...histogram.counts)] },
        height: 0.75,
        marks: [...marks, { type: "rule", x: criticalValue, text, colour: "alert" }],
      },
    ],
    caption:
      `Counted over ${which} ${counted(histogram.draws, "draw")}. One that an earlier step rejected is shown here ` +
      "too, but is not among this step's rejections.",
    command: commandLineOf(table),
  };
}

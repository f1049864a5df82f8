import { useMemo } from "preact/hooks";
import type { Series } from "../../../data/series.js";
import type { Chart, Mark } from "../../../output/plot/chart.js";
import { ChartView } from "../parts/chart-view.js";

const MAX_LINES = 10;
const MAX_POINTS = 4000;

function previewOf({ dates, names = [], values, firstRow = 1 }: Series): Chart {
  const stride = Math.ceil(values[0].length / MAX_POINTS);
  const rows = Array.from({ length: Math.ceil(values[0].length / stride) }, (_, at) => at * stride);
  const x = rows.map((row) => dates?.[row] ?? firstRow + row);
  const marks = values
    .slice(0, MAX_LINES)
    .map((column, at): Mark => ({ type: "line", x, y: rows.map((row) => column[row]), label: names[at], thin: true }));
  const cuts = [stride > 1 && `one row in ${stride}`, values.length > MAX_LINES && `the first ${MAX_LINES} columns`];
  return {
    title: "The values as they are in the file",
    x: dates ? { type: "date" } : { label: "row" },
    panels: [{ y: {}, height: 0.5, marks }],
    caption: cuts.some(Boolean) ? `Only ${cuts.filter(Boolean).join(" of ")} can be shown.` : undefined,
  };
}

export function Preview({ series }: { series: Series }) {
  return <ChartView chart={useMemo(() => previewOf(series), [series])} />;
}

import type { Observations } from "../../data/series.js";
import { modelNamed } from "../../models/index.js";
import type { Axis, Chart, LineMark, Mark, Panel, Position } from "../../output/plot/chart.js";
import type { Detection } from "./detection.js";
import { contextOf, describeWindow } from "./report.js";

const MAX_SERIES_IN_LEGEND = 10;

export function positionsOf({ dates, rows }: Observations): {
  axis: Axis;
  all: Position[];
  of(label: string): Position;
} {
  if (dates) return { axis: { type: "date" }, all: dates, of: (label) => label };
  return { axis: { label: "row" }, all: Array.from(rows), of: Number };
}

export function runningSum(values: number[]): number[] {
  let sum = 0;
  return values.map((value) => {
    sum += value;
    return sum;
  });
}

/** The observations from index `start` on. Several series of returns are cumulated, or they would hide each other. */
function seriesPanel(detection: Detection, observations: Observations, start: number, under: Mark[] = []): Panel {
  const { names, columns } = observations;
  const x = positionsOf(observations).all.slice(start);
  const several = names.length > 1;
  const lines = columns.map((column, index): Mark => {
    const values = Array.from(column.subarray(start));
    const style = names.length > MAX_SERIES_IN_LEGEND ? { colour: "muted" as const } : { label: names[index] };
    return { type: "line", x, y: several ? runningSum(values) : values, thin: true, ...style };
  });
  const rate = detection.data.options.shift ? "shifted rate" : "rate";
  const label =
    modelNamed(detection.model.name).data.kind === "rates" ? rate : `${several ? "cumulative " : ""}log return`;
  return { y: { label, percent: true }, marks: [...under, ...lines] };
}

function statisticsPanel({ results: [result], lengths, criticalValues, standardErrors }: Detection): Panel {
  const x = lengths.slice(1);
  const { statistics, accepted, endedBy } = result;
  const [least, most] = [Math.min(...statistics, ...criticalValues), Math.max(...statistics, ...criticalValues)];
  const spansDecades = least > 0 && most > 8 * Math.max(...criticalValues);
  const band = (sign: number) =>
    criticalValues.map((value, k) => Math.max(value + 2 * sign * standardErrors[k], least));
  const marks: Mark[] = [
    { type: "band", x, low: band(-1), high: band(1), label: "critical value ± 2 s.e.", colour: "muted" },
    { type: "line", x, y: criticalValues, label: "critical value ± 2 s.e.", colour: "muted" },
    { type: "points", x: x.slice(0, statistics.length), y: statistics, label: "statistic", colour: "ink" },
  ];
  if (endedBy === "rejection") {
    marks.push({
      type: "points",
      x: [x[accepted]],
      y: [statistics[accepted]],
      label: "first rejection",
      colour: "alert",
    });
  }
  return {
    x: { label: "window length", type: "log", ticks: x },
    y: { label: "statistic", ...(spansDecades ? { type: "log" } : { zero: true }) },
    marks,
  };
}

function singleDatePanels(detection: Detection, observations: Observations): Panel[] {
  const [{ since, date }] = detection.results;
  const { of } = positionsOf(observations);
  const start = Math.max(0, observations.rows.length - Math.ceil(1.25 * Math.max(...detection.lengths)));
  const window: Mark = { type: "shade", from: of(since), to: of(date), label: "homogeneous window", colour: 1 };
  return [seriesPanel(detection, observations, start, [window]), statisticsPanel(detection)];
}

/** Estimates from short windows have wild outliers, so the axis keeps to the bulk when they would flatten it. */
function bulkOf(values: (number | null)[]): [number, number] | undefined {
  const sorted = Float64Array.from(values.filter((value) => value !== null)).sort();
  const [low, high] = [0.02, 0.98].map((share) => sorted[Math.floor(share * (sorted.length - 1))]);
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const margin = (high - low) / 4;
  return margin > 0 && most - least > 12 * margin
    ? [Math.max(least, low - margin), Math.min(most, high + margin)]
    : undefined;
}

/** Estimates through time. */
export function tracePanel(label: string, marks: LineMark[]): Panel {
  const domain = bulkOf(marks.flatMap((mark) => mark.y));
  return { y: { label: domain ? `${label} (extremes cut off)` : label, domain }, height: 0.6, marks };
}

function rollingPanels(detection: Detection, observations: Observations): Panel[] {
  const { results, lengths, model } = detection;
  const { of } = positionsOf(observations);
  const x = results.map((result) => of(result.date));
  const traces = results.map((result) => modelNamed(model.name).trace?.(result.estimate) ?? {});
  const estimates = Object.keys(traces[0]).map((label) =>
    tracePanel(label, [{ type: "line", x, y: traces.map((trace) => trace[label]), thin: true, colour: "ink" }]),
  );
  const lengthPanel: Panel = {
    y: { label: "window length", type: "log", ticks: lengths },
    height: 0.7,
    marks: [{ type: "step", x, y: results.map((result) => result.length), thin: true, colour: "ink" }],
  };
  return [{ ...seriesPanel(detection, observations, 0), height: 0.8 }, lengthPanel, ...estimates];
}

/** At one date, the window on the series and the statistics; when rolling, the series, lengths and estimates. */
export function detectionChart(detection: Detection, observations: Observations): Chart {
  const { model, rolling, results } = detection;
  return {
    title: rolling ? `Rolling detection: ${model.name}` : `Detection: ${model.name} at ${results[0].date}`,
    subtitle: rolling ? undefined : describeWindow(results[0]),
    x: positionsOf(observations).axis,
    panels: (rolling ? rollingPanels : singleDatePanels)(detection, observations),
    caption: contextOf(detection).join(". "),
  };
}

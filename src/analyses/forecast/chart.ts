import type { Chart, Mark, Panel } from "../../output/plot/chart.js";
import { positionsOf, runningSum } from "../detect/panels.js";
import { contextOf, describeWindow } from "../detect/window-report.js";
import { scoresAt } from "./backtest.js";
import { type ForecastWithData, forecastAt } from "./forecast.js";
import { percentName } from "./report.js";
import { methodNames, type Origin } from "./score.js";

const MAX_FAN_POINTS = 100;

function fanPanel({ result, observations }: ForecastWithData): Panel {
  const { settings, window, rate, shift } = result;
  const longest = Math.max(...settings.horizon);
  const points = Math.min(longest, MAX_FAN_POINTS);
  // Closer together near the start, where the bands open fastest.
  const steps = Array.from({ length: points }, (_, at) => Math.max(at + 1, longest * ((at + 1) / points) ** 2));
  const path = steps.map((horizon) => forecastAt(result, horizon, settings.coverage));
  const x = [0, ...steps];
  const shown = Math.ceil(Math.max(Math.min(1.25 * window.length, 8 * longest), longest, 40));
  const past = Array.from(observations.columns[0].subarray(-shown - 1), (value) => value - shift);
  const label = `${settings.coverage.map(percentName).join(", ")} band${settings.coverage.length > 1 ? "s" : ""}`;
  const bands = settings.coverage.map((_, band): Mark => {
    const edge = (side: "lower" | "upper") => [rate, ...path.map((point) => point.bands[band][side])];
    return { type: "band", x, low: edge("lower"), high: edge("upper"), label, colour: 0 };
  });
  return {
    x: { label: `observations from ${window.date}` },
    y: { label: "rate", percent: true },
    marks: [
      { type: "shade", from: -Math.min(window.length, shown), to: 0, label: "homogeneous window", colour: "muted" },
      ...bands,
      { type: "line", x: past.map((_, at) => at + 1 - past.length), y: past, label: "rate", colour: "ink" },
      { type: "line", x, y: [rate, ...path.map(({ mean }) => mean)], label: "mean forecast", colour: 0 },
    ],
  };
}

/** Running totals against the adaptive fit, which show when each method gained and lost. */
function backtestPanels({ result, observations }: ForecastWithData, origins: Origin[]): Panel[] {
  const { horizon, windows = [] } = result.settings;
  const adaptive = scoresAt(origins, 0, 0);
  const { of } = positionsOf(observations);
  const x = origins.map((origin) => of(origin.result.date));
  const totals = (key: "error" | "logScore", factor: number) =>
    methodNames(windows)
      .slice(1)
      .map((label, rival): Mark => {
        const excess = scoresAt(origins, rival + 1, 0).map((score, t) => factor * (score[key] - adaptive[t][key]));
        return { type: "line", x, y: runningSum(excess), label, colour: rival + 1, thin: true };
      });
  const title = (what: string, better: string) =>
    `${what} at horizon ${horizon[0]}, summed, less the adaptive fit's (${better} zero: the rival is better)`;
  const zero: Mark = { type: "rule", y: 0, colour: "muted" };
  return [
    { title: title("Absolute error", "below"), y: { label: "basis points" }, marks: [zero, ...totals("error", 1e4)] },
    { title: title("Log score", "above"), y: { label: "log score" }, marks: [zero, ...totals("logScore", 1)] },
  ].map((panel) => ({ ...panel, height: 0.7 }));
}

export function forecastChart(found: ForecastWithData): Chart {
  const { result, observations, origins } = found;
  return {
    title: `CIR forecast from ${result.window.date}`,
    subtitle: describeWindow(result.window),
    x: positionsOf(observations).axis,
    panels: [fanPanel(found), ...(origins ? backtestPanels(found, origins) : [])],
    caption: contextOf(result).join(". "),
  };
}

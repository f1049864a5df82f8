import type { Axis, Heights, IntervalMark, LineMark, Mark, Panel } from "../../output/plot/chart.js";
import type { Detected } from "./detect.js";
import type { Regime } from "./detection.js";
import { type Figure, figuresOf, isUndetermined } from "./estimates.js";
import { changeMarks, positionsOf, seriesPanel, tracePanel } from "./panels.js";
import { columnFor } from "./window-report.js";

/** With more changes than this, a line at each would hide the series, so the regimes are shaded in turn. */
const MAX_RULES = 12;
/** A positive parameter that spans more than this factor gets a log axis. */
const MAX_LINEAR_RANGE = 20;
/** A log axis reaches this factor beyond the estimates. */
const LOG_ROOM = 3;
const AXIS_SAMPLE = 2000;

/** The series, with each change and its interval. */
export function regimesPanel(found: Detected, regimes: Regime[]): Panel {
  const { observations } = found;
  const marks = regimes.flatMap(({ change }) => (change ? [changeMarks(observations, change)] : []));
  if (marks.length <= MAX_RULES) {
    return seriesPanel(
      found,
      0,
      marks.map(([interval]) => interval),
      marks.map(([, date]) => date),
    );
  }
  const { of } = positionsOf(observations);
  const shades = regimes.flatMap(({ from, to }, at): Mark[] =>
    at % 2
      ? [
          {
            type: "shade",
            from: of(from),
            to: of(regimes[at + 1]?.from ?? to),
            label: "every other regime",
            colour: "muted",
          },
        ]
      : [],
  );
  return seriesPanel(found, 0, shades);
}

/** Where changes are many, their intervals get a strip of their own, each at the height of its width. */
function intervalsPanel({ observations }: Detected, regimes: Regime[]): Panel[] {
  const changes = regimes.flatMap(({ change }) => change ?? []);
  if (changes.length <= MAX_RULES) return [];
  const { of, all } = positionsOf(observations);
  const indexOf = new Map(all.map((position, index) => [position, index]));
  const widths = changes.map(({ from, to }) => Number(indexOf.get(of(to))) - Number(indexOf.get(of(from))) + 1);
  const style = { label: "change, with its 95% interval", colour: "alert" } as const;
  const x = changes.flatMap(({ from, to }) => [of(from), of(to), of(to)]);
  const marks: Mark[] = [
    { type: "line", x, y: widths.flatMap((width) => [width, width, null]), ...style },
    { type: "points", x: changes.map(({ date }) => of(date)), y: widths, small: true, ...style },
  ];
  return [
    { y: { label: "dates in interval", type: "log", ticks: [1, 3, 10, 30, 100, 300, 1000] }, height: 0.45, marks },
  ];
}

/** One parameter as steps, in a band of two standard errors. A regime that does not determine it leaves a gap. */
function parameterPanel({ detection, observations }: Detected, regimes: Regime[], figures: Figure[]): Panel[] {
  const { of } = positionsOf(observations);
  const [{ name, unit }] = figures;
  const values = figures.map(({ value }, at) => (isUndetermined(regimes[at], name) ? null : value));
  const known = values.filter((value) => value !== null);
  if (known.length === 0) return [];
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const isLog = least > 0 && most > MAX_LINEAR_RANGE * least;
  // A band may reach below zero, which a log axis cannot show.
  const floor = isLog ? least / LOG_ROOM : Number.NEGATIVE_INFINITY;
  const axis: Axis = isLog ? { type: "log", domain: [floor, most * LOG_ROOM] } : { type: "number" };
  const edge = (errors: number) =>
    values.map((value, at) => {
      const { standardError } = figures[at];
      if (value === null || standardError === null) return null;
      return Math.max(floor, value + errors * standardError);
    });
  const x = regimes.flatMap(({ from, to }, at) => [of(from), of(regimes[at + 1]?.from ?? to)]);
  const steps = (heights: Heights) => heights.flatMap((height) => [height, height]);
  const line: LineMark = {
    type: "line",
    x,
    y: steps(values),
    label: "estimate",
    colour: "ink",
    thin: regimes.length > 40,
  };
  const band: IntervalMark = {
    type: "band",
    x,
    low: steps(edge(-2)),
    high: steps(edge(2)),
    label: "± 2 s.e.",
    colour: 0,
  };
  // Short regimes have the wild estimates, so the axis goes by the time that each value held.
  const shares = regimes.map(({ length }) => Math.ceil((AXIS_SAMPLE * length) / observations.rows.length));
  const sample = [values, edge(-2), edge(2)].flatMap((all) =>
    all.flatMap((value, at) => new Array(shares[at]).fill(value)),
  );
  const { heading } = columnFor(name, unit, detection);
  const label = known.length < values.length ? `${heading}, if determined` : heading;
  const panel = tracePanel(label, [line], { ...axis, percent: Boolean(unit) }, sample);
  return [{ ...panel, marks: [...(band.low.some((low) => low !== null) ? [band] : []), ...panel.marks] }];
}

function parameterPanels(found: Detected, regimes: Regime[]): Panel[] {
  const figures = regimes.map((regime) => figuresOf(found.detection.model.name, regime));
  return figures[0].flatMap((_, place) =>
    parameterPanel(
      found,
      regimes,
      figures.map((all) => all[place]),
    ),
  );
}

export function regimePanels(found: Detected, regimes: Regime[]): Panel[] {
  return [regimesPanel(found, regimes), ...intervalsPanel(found, regimes), ...parameterPanels(found, regimes)];
}

import type { IntervalMark, LineMark, Mark, Panel } from "../../output/plot/chart.js";
import type { Detected } from "./detect.js";
import type { Regime } from "./detection.js";
import { figuresOf, isUndetermined } from "./estimates.js";
import { changeMarks, positionsOf, seriesPanel, tracePanel } from "./panels.js";
import { columnFor } from "./window-report.js";

/** With more changes than this, a line at each would hide the series, so the regimes are shaded in turn. */
const MAX_RULES = 12;
/** A positive parameter that spans more than this factor gets a log axis. */
const MAX_LINEAR_RANGE = 20;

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
  return [{ y: { label: "dates in interval", type: "log" }, height: 0.45, marks }];
}

/** Each parameter as steps, in a band of two standard errors. One that the data do not determine leaves a gap. */
function parameterPanels({ detection, observations }: Detected, regimes: Regime[]): Panel[] {
  const { of } = positionsOf(observations);
  const x = regimes.flatMap(({ from, to }, at) => [of(from), of(regimes[at + 1]?.from ?? to)]);
  const figures = regimes.map((regime) => figuresOf(detection.model.name, regime));
  return figures[0].flatMap(({ name, unit }, place) => {
    const shown = figures.map((all, at) => (isUndetermined(regimes[at], name) ? undefined : all[place]));
    const steps = (errors: number) =>
      shown.flatMap((figure) => {
        const known = figure && figure.value !== null && (errors === 0 || figure.standardError !== null);
        const height = known ? Number(figure.value) + errors * Number(figure.standardError) : null;
        return [height, height];
      });
    const values = steps(0).filter((value) => value !== null);
    if (values.length === 0) return [];
    const [min, max] = [Math.min(...values), Math.max(...values)];
    const type = min > 0 && max > MAX_LINEAR_RANGE * min ? "log" : "number";
    const line: LineMark = {
      type: "line",
      x,
      y: steps(0),
      label: "estimate",
      colour: "ink",
      thin: regimes.length > 40,
    };
    const band: IntervalMark = { type: "band", x, low: steps(-2), high: steps(2), label: "± 2 s.e.", colour: 0 };
    const panel = tracePanel(columnFor(name, unit, detection.data.frequency).heading, [line], {
      type,
      percent: Boolean(unit),
    });
    return { ...panel, marks: [...(band.low.some((low) => low !== null) ? [band] : []), ...panel.marks] };
  });
}

export function regimePanels(found: Detected, regimes: Regime[]): Panel[] {
  return [regimesPanel(found, regimes), ...intervalsPanel(found, regimes), ...parameterPanels(found, regimes)];
}

import * as Plot from "@observablehq/plot";
import { plainText } from "../report/cells.js";
import { type Scale, slotWidth } from "./axes.js";
import type { BarsMark, BoxMark, IntervalMark, LineMark, Mark, PointsMark, Position, RuleMark } from "./chart.js";
import type { Painter, Theme } from "./theme.js";

export const DASHES = "5 3";
export const AREA_OPACITY = { band: 0.2, shade: 0.16, histogram: 0.55, box: 0.3, bars: 0.9 };

/** More points than this cannot be told apart across a panel. */
const MAX_POINTS = 6000;

export interface Canvas {
  x: Scale;
  y: Scale;
  theme: Theme;
  paint: Painter;
  /** Every mark of the panel. */
  marks: Mark[];
}

/** The indexes to draw of a long series: in each short stretch, the lowest, the highest, and a gap if there is one. */
function outline(...series: number[][]): number[] {
  const { length } = series[0];
  if (length <= MAX_POINTS) return Array.from({ length }, (_, at) => at);
  const stretch = Math.ceil((3 * length) / MAX_POINTS);
  const kept = new Set([0, length - 1]);
  for (const values of series) {
    for (let from = 0; from < length; from += stretch) {
      let [lowest, highest, gap] = [from, from, from];
      for (let at = from; at < Math.min(from + stretch, length); at++) {
        if (Number.isNaN(values[at])) gap = at;
        if (values[at] < values[lowest] || Number.isNaN(values[lowest])) lowest = at;
        if (values[at] > values[highest] || Number.isNaN(values[highest])) highest = at;
      }
      kept.add(lowest).add(highest).add(gap);
    }
  }
  return [...kept].sort((a, b) => a - b);
}

function line(mark: LineMark, { x, y, paint }: Canvas): Plot.Markish {
  const heights = mark.y.map(y.place);
  const points = outline(heights).map((at) => [x.place(mark.x[at]), heights[at]]);
  return Plot.line(points, {
    stroke: paint(mark),
    strokeWidth: mark.thin ? 0.7 : points.length > 400 ? 1.1 : 1.7,
    strokeDasharray: mark.dashed ? DASHES : undefined,
    curve: mark.type === "step" ? "step-after" : "linear",
  });
}

function points(mark: PointsMark, { x, y, paint, theme }: Canvas): Plot.Markish {
  const heights = mark.y.map(y.place);
  const data = outline(heights).map((at) => [x.place(mark.x[at]), heights[at]]);
  const colour = paint(mark);
  return Plot.dot(data, {
    r: mark.small || data.length > 200 ? 1.3 : 2.8,
    stroke: colour,
    fill: mark.hollow ? theme.paper : colour,
  });
}

function interval(mark: IntervalMark, { x, y, paint }: Canvas): Plot.Markish {
  // On a log axis, an interval that reaches zero runs to the foot of the panel.
  const low = mark.low.map((value) => (value !== null && Number.isNaN(y.place(value)) ? y.domain[0] : y.place(value)));
  const high = mark.high.map(y.place);
  const data = outline(low, high).map((at) => ({ x: x.place(mark.x[at]), y1: low[at], y2: high[at] }));
  const channels = { x: "x", y1: "y1", y2: "y2" };
  if (mark.type === "band") return Plot.areaY(data, { ...channels, fill: paint(mark), fillOpacity: AREA_OPACITY.band });
  const caps = data.flatMap(({ x, y1, y2 }) => (y1 < y2 ? [y1, y2].map((end) => ({ x, end })) : []));
  const stroke = { stroke: paint(mark), strokeWidth: 1.2 };
  const cap: Plot.SymbolType = {
    draw(path: CanvasPath) {
      path.moveTo(-3, 0);
      path.lineTo(3, 0);
    },
  };
  return [Plot.ruleX(data, { ...channels, ...stroke }), Plot.dot(caps, { x: "x", y: "end", symbol: cap, ...stroke })];
}

/** The left edge, middle and right edge of a bar or box, beside those of the panel's other marks of its type. */
function lane(mark: BarsMark | BoxMark, { x, marks }: Canvas): (position: Position) => Record<string, number> {
  const peers = marks.filter(({ type }) => type === mark.type);
  const isLog = x.axis.type === "log";
  const slot = 0.72 * (isLog ? 0.2 : slotWidth(peers, x));
  const width = slot / peers.length;
  const middle = (peers.indexOf(mark) + 0.5) * width - slot / 2;
  return (position) => {
    const at = (offset: number) => (isLog ? x.place(position) * Math.exp(offset) : x.place(position) + offset);
    return { x1: at(middle - 0.45 * width), x: at(middle), x2: at(middle + 0.45 * width) };
  };
}

function columns(mark: Mark & { type: "bars" | "histogram" }, canvas: Canvas): Plot.Markish {
  const { y, paint } = canvas;
  const edges =
    mark.type === "bars"
      ? mark.x.map(lane(mark, canvas))
      : mark.y.map((_, at) => ({ x1: mark.edges[at], x2: mark.edges[at + 1] }));
  const foot = y.axis.type === "log" ? y.domain[0] : 0;
  const data = edges.map((edge, at) => ({ ...edge, y1: foot, y2: y.place(mark.y[at]) }));
  const channels = { x1: "x1", x2: "x2", y1: "y1", y2: "y2" };
  return Plot.rect(data, { ...channels, fill: paint(mark), fillOpacity: AREA_OPACITY[mark.type] });
}

function boxes(mark: BoxMark, canvas: Canvas): Plot.Markish {
  const edges = lane(mark, canvas);
  const data = mark.boxes.map((box) => ({ ...box, ...edges(box.x) }));
  const stroke = canvas.paint(mark);
  return [
    Plot.ruleX(data, { x: "x", y1: "low", y2: "q1", stroke }),
    Plot.ruleX(data, { x: "x", y1: "q3", y2: "high", stroke }),
    Plot.rect(data, { x1: "x1", x2: "x2", y1: "q1", y2: "q3", stroke, fill: stroke, fillOpacity: AREA_OPACITY.box }),
    Plot.ruleY(data, { x1: "x1", x2: "x2", y: "median", stroke, strokeWidth: 2 }),
  ];
}

function rule(mark: RuleMark, canvas: Canvas): Plot.Markish {
  const { x, y, paint, theme, marks } = canvas;
  const style = { stroke: paint(mark), strokeDasharray: DASHES };
  const words = mark.text ? [plainText(mark.text)] : [];
  const label = (options: Plot.TextOptions) =>
    // Drawn twice, since not every SVG reader can paint an outline beneath the letters.
    [{ fill: theme.paper, stroke: theme.paper, strokeWidth: 3 }, { fill: paint(mark) }].map((colours) =>
      Plot.text(words, { text: (word) => word, fontSize: 11, ...options, ...colours }),
    );
  if (mark.x === undefined) {
    const height = y.place(mark.y ?? null);
    return [Plot.ruleY([height], style), label({ y: height, frameAnchor: "right", dx: -4, dy: -8 })];
  }
  const at = x.place(mark.x);
  const onRight = at - x.domain[0] > 0.65 * (x.domain[1] - x.domain[0]);
  const row = marks.filter((other) => other.type === "rule" && other.x !== undefined && other.text).indexOf(mark) % 4;
  const beside = { textAnchor: onRight ? "end" : "start", dx: onRight ? -4 : 4, dy: 3 + 14 * row } as const;
  return [Plot.ruleX([at], style), label({ x: at, frameAnchor: "top", ...beside })];
}

export function drawMark(mark: Mark, canvas: Canvas): Plot.Markish {
  switch (mark.type) {
    case "line":
    case "step":
      return line(mark, canvas);
    case "points":
      return points(mark, canvas);
    case "errorBars":
    case "band":
      return interval(mark, canvas);
    case "bars":
    case "histogram":
      return columns(mark, canvas);
    case "box":
      return boxes(mark, canvas);
    case "rule":
      return rule(mark, canvas);
    case "shade": {
      const [x1, x2] = [mark.from, mark.to].map(canvas.x.place);
      return Plot.rect([0], { x1, x2, fill: canvas.paint(mark), fillOpacity: AREA_OPACITY.shade });
    }
  }
}

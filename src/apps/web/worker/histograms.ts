import type { Draws } from "../../../lcp/draws.js";

const MAX_DRAWS = 200_000;
const BINS = { min: 8, max: 60 };

export interface Histogram {
  edges: number[];
  counts: number[];
  /** The first so many draws are counted. */
  draws: number;
}

export function histogramDraws(draws: Draws): number {
  return Math.min(draws.count, MAX_DRAWS);
}

function histogramOf(values: Float64Array): Histogram {
  let [least, most] = [values[0], values[0]];
  for (const value of values) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  const bins = Math.min(Math.max(Math.round(2 * Math.cbrt(values.length)), BINS.min), BINS.max);
  const width = (most - least || most || 1) / bins;
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) counts[Math.min(Math.floor((value - least) / width), bins - 1)]++;
  return { edges: Array.from({ length: bins + 1 }, (_, at) => least + at * width), counts, draws: values.length };
}

/** The null distribution of each step's statistic. */
export function histogramsOf(draws: Draws): Histogram[] {
  const values = new Float64Array(histogramDraws(draws));
  return Array.from({ length: draws.layout.steps }, (_, index) => {
    for (let draw = 0; draw < values.length; draw++) values[draw] = draws.statistic(draw, index + 1);
    return histogramOf(values);
  });
}

import { quote } from "../../base/field.js";
import { listedNames } from "../../base/wording.js";
import type { Observations } from "../series.js";
import { MIN_VALUES } from "./behaviour.js";
import { median, sampled } from "./measures.js";

/** A close lies anywhere in its day's range. A mid quote, or one fund between two others, keeps its place. */
const MIN_SHIFT = 0.15;

function isWithinRange(own: Float64Array, high: Float64Array, low: Float64Array): boolean {
  let faults = 0;
  for (let at = 0; at < own.length; at++) {
    if ((own[at] > high[at] || own[at] < low[at]) && ++faults > 2 + at / 50) return false;
  }
  const place = (at: number) => (own[at] - low[at]) / (high[at] - low[at]);
  const width = median(sampled(own.length, (at) => high[at] / low[at]));
  return width < 1.25 && median(sampled(own.length - 1, (at) => Math.abs(place(at + 1) - place(at)))) > MIN_SHIFT;
}

/** Neighbours that are one asset's high, low and close, under headings that the reader does not know. */
export function screenBars({ columns, names, rows }: Observations): string[] {
  if (rows.length < MIN_VALUES) return [];
  for (let first = 0; first + 1 < columns.length; first++) {
    for (const [high, low] of [
      [first, first + 1],
      [first + 1, first],
    ]) {
      const within = [first - 2, first - 1, first + 2, first + 3].filter(
        (at) => columns[at] && isWithinRange(columns[at], columns[high], columns[low]),
      );
      if (within.length === 0) continue;
      const found = `${quote(names[high])} and ${quote(names[low])} enclose ${listedNames(within.map((at) => names[at]))}`;
      return [`${found}, as one asset's high and low do, but each counts as an asset: pick the close with --columns.`];
    }
  }
  return [];
}

// Finer signs that a column is no price. They are good enough for a warning, and not for leaving it out.
import { correlation, mean } from "../../base/numeric/columns.js";
import { quantile, sampled, tickOf } from "./measures.js";

/** These signs need more values than the coarse ones do. */
const MIN_VALUES = 60;
const LAG = 10;
/** A pegged currency also returns to its level, but keeps its middle half within this share of it. */
const MAX_PEGGED_SPREAD = 0.015;
/** Dickey and Fuller's n(1 − ρ), by one step and by `LAG`. One random walk in a hundred passes 21. */
const MIN_PULL = { step: 60, lag: 24 };
/** Variance ratios below these show no memory. Large whole numbers are seldom prices, and so need less proof. */
const MAX_RATIO = { any: 0.18, count: 0.4 };

/** The mean square of log changes over `lag` steps. Each is capped, so that a split or a bad value counts for little. */
function squaredMove(column: Float64Array, lag: number): number {
  const squares = sampled(column.length - lag, (at) => Math.log(column[at + lag] / column[at]) ** 2);
  const cap = 2 * quantile(squares, 0.9);
  return mean(squares.map((square) => Math.min(square, cap)));
}

/** 1 for a random walk, and 1 / `LAG` without memory. */
const varianceRatio = (column: Float64Array) => squaredMove(column, LAG) / (LAG * squaredMove(column, 1));

/** Whether it keeps coming back to one level, as a steady volume or a spread does. */
export function revertsToLevel(column: Float64Array, isCount: boolean): boolean {
  if (column.length < MIN_VALUES) return false;
  const values = sampled(column.length, (at) => column[at]);
  const spread = Math.log(quantile(values, 0.75) / quantile(values, 0.25));
  if (!(spread > MAX_PEGGED_SPREAD)) return false;
  // A penny stock bounces between bid and ask, but by one tick.
  const tick = tickOf(column);
  const leaps = sampled(column.length - 1, (at) => Number(Math.abs(column[at + 1] - column[at]) > 1.5 * tick));
  if (mean(leaps) < 0.08) return false;
  const ratio = varianceRatio(column);
  // Prices in won or rupiah are large whole numbers too, but move in coarser ticks.
  if (ratio < (isCount && tick < 5e-4 * column[0] ? MAX_RATIO.count : MAX_RATIO.any)) return true;
  const variance = (spread / 1.35) ** 2;
  const pull = (lag: number) => (values.length * squaredMove(column, lag)) / (2 * lag * variance);
  return ratio < 0.7 && pull(1) > MIN_PULL.step && pull(LAG) > MIN_PULL.lag;
}

/** Whether it glides far up and down, as a money-market rate does. A fund that earns such a rate only climbs. */
export function glides(column: Float64Array): boolean {
  if (column.length < MIN_VALUES) return false;
  const [today, tomorrow] = [0, 1].map((day) =>
    sampled(column.length - 2, (at) => Math.sign(column[at + day + 1] - column[at + day])),
  );
  let [high, low, fall, rise] = [column[0], column[0], 1, 1];
  for (const value of column) {
    [high, low] = [Math.max(high, value), Math.min(low, value)];
    [fall, rise] = [Math.max(fall, high / value), Math.max(rise, value / low)];
  }
  return Math.min(fall, rise) > 1.05 && Math.max(fall, rise) > 1.3 && correlation(today, tomorrow) > 0.5;
}

/** Whether whole numbers mostly go on by the same step, as dates in figures do. */
export function countsOn(column: Float64Array): boolean {
  if (column.length < MIN_VALUES || !column.every(Number.isInteger)) return false;
  const steps = sampled(column.length - 1, (at) => column[at + 1] - column[at]);
  const usual = quantile(steps, 0.5);
  return usual !== 0 && steps.filter((step) => step === usual).length > 0.7 * steps.length;
}

/** Whether returns are a bond's, turned and much enlarged, as its yield's are. No inverse fund is geared so highly. */
export function opposesBond(own: number[], bond: number[]): boolean {
  if (own.length < MIN_VALUES) return false;
  const size = (returns: number[]) => returns.reduce((sum, value) => sum + Math.abs(value), 0);
  return size(own) > 3.5 * size(bond) && correlation(own, bond) < -0.9;
}

/** Whether moves keep in step with `base` plus the value, and clearly not with the value itself. */
function movesFrom(column: Float64Array, base: number, least: number): boolean {
  const places = sampled(column.length - 1, (at) => at).sort((one, other) => column[one] - column[other]);
  const quarters = [0, 1, 2, 3].map((part) =>
    places.slice((part * places.length) / 4, ((part + 1) * places.length) / 4),
  );
  const unevenness = (offset: number) => {
    const sizes = quarters.map((own) =>
      mean(own.map((at) => Math.abs(column[at + 1] - column[at]) / (offset + column[at]))),
    );
    return Math.log(Math.max(...sizes) / Math.min(...sizes));
  };
  return unevenness(0) > Math.log(least) && unevenness(0) > 2.5 * unevenness(base);
}

/** Whether it is a return so far that has stayed above zero. */
export function seemsCumulative(column: Float64Array, isCalledReturn: boolean): boolean {
  // An index of returns starts at 1 or above.
  if (isCalledReturn && column[0] < 0.9) return true;
  if (column.length < MIN_VALUES) return false;
  const middle = quantile(
    sampled(column.length, (at) => column[at]),
    0.5,
  );
  const opening = sampled(20, (at) => Math.abs(column[at + 1] - column[at]));
  const [first, move] = [mean(opening.slice(0, 5)), mean(opening)];
  // One move that outweighs the rest is a jump.
  if (Math.max(...opening) > 8 * move) return false;
  if (column[0] > 0.8 * middle || move < 5 * tickOf(column)) return false;
  // No price lies within a few moves of zero. One that soars from its first day starts with small moves.
  if (column[0] < 3 * move && middle > 4 * move && first > move / 3) return true;
  if (column[0] < 0.5 && middle < 2 && move > 0.002 && move < 0.02) return movesFrom(column, 1, 1.6);
  // In per cent it has the size of an ordinary price, and so needs more proof.
  return column[0] < 20 * move && move > 0.2 && move < 2 && movesFrom(column, 100, 3);
}

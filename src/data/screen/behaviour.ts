import { indicesWhere } from "../rows.js";
import { median, quantile, sampled, tickOf, usualMove } from "./measures.js";

/** Fewer values than this show nothing. */
export const MIN_VALUES = 20;
const MAX_LAG = 20;
/** A price changes on more than this share of its dates. */
const MIN_CHANGES = 0.05;
/** A usual relative move below this is a price's, whatever its memory. */
const MAX_CALM_MOVE = 0.04;

/** A price wanders. A volume or a return scatters about its level, and a count of shares moves in a few steps. */
export type Behaviour = "wanders" | "scatters" | "steps" | "unknown";

const lagFor = ({ length }: Float64Array) => Math.min(MAX_LAG, length >> 2);

/** The power of the lag by which moves grow: 1/2 for a random walk, and 0 without memory. */
export function memoryOf(column: Float64Array): number {
  return Math.log(usualMove(column, lagFor(column)) / usualMove(column)) / Math.log(lagFor(column));
}

export function countChanges(column: Float64Array): number {
  return column.reduce((count, value, at) => count + Number(at > 0 && value !== column[at - 1]), 0);
}

/** Signs are passed over, since one provider marks some prices with a minus. */
export function behaviourOf(given: Float64Array): Behaviour {
  if (given.length < MIN_VALUES) return "unknown";
  if (countChanges(given) <= MIN_CHANGES * given.length) return "steps";
  const sizes = given.map(Math.abs);
  const logs = sizes.filter(Boolean).map(Math.log);
  const move = usualMove(logs);
  // A penny stock, or a rate near zero, moves far in one tick.
  const isCoarse = usualMove(sizes) < 4 * tickOf(sizes) && !sizes.every(Number.isInteger);
  if (!(move > MAX_CALM_MOVE) || isCoarse) return "wanders";
  return memoryOf(logs) < (move > 0.2 ? 0.35 : 0.25) ? "scatters" : "wanders";
}

/** Some of a column's log returns, at places that depend on its length alone. */
export function someReturns(column: Float64Array): number[] {
  const count = Math.min(column.length - 1, 250);
  return Array.from({ length: count }, (_, index) => {
    const at = Math.floor((index * (column.length - 1)) / count);
    return Math.log(Math.abs(column[at + 1] / column[at]));
  });
}

/** The step of a column's rounding, as a share of its smaller values. */
export function roundingOf(column: Float64Array): number {
  const sizes = sampled(column.length, (at) => Math.abs(column[at]) || Number.NaN);
  return tickOf(column) / quantile(sizes, 0.05);
}

/**
 * −1 if one column's returns are the other's with the sign turned, as a yield's are, and 1 if they are the same, as a
 * market value's are: to within `tolerance` of their size on most dates. Otherwise 0. A yield of 1.25 or a P/E of 16.8
 * may be off by its `rounding` too, but must then go the right way on nearly all dates.
 */
export function mirrorSign(one: number[], other: number[], tolerance: number, rounding = 0): number {
  const mirrors = (sign: number) => {
    let [hits, near, misses] = [0, 0, 0];
    for (let at = 0; at < one.length && misses <= 5 + hits + near / 10; at++) {
      if (!one[at] || !other[at]) continue;
      const excess = Math.abs(one[at] - sign * other[at]) - tolerance * Math.abs(other[at]);
      if (excess <= 0) hits++;
      else if (excess <= rounding && sign * one[at] * other[at] > 0) near++;
      else misses++;
    }
    if (hits >= MIN_VALUES / 2 && hits > 2 * (near + misses)) return true;
    return hits + near >= MIN_VALUES && hits + near > 10 * misses;
  };
  return [-1, 1].find(mirrors) ?? 0;
}

/** Whether the values are one plus a return: they stay about 1, and each owes nothing to the one before. */
export function scattersAroundOne(column: Float64Array): boolean {
  if (column.length < MIN_VALUES || !column.some((value) => value < 1)) return false;
  const spread = median(sampled(column.length, (at) => Math.abs(column[at] - 1)));
  const share = column.filter((value) => value > 1).length / column.filter((value) => value !== 1).length;
  if (!(spread < 0.25 && share > 0.25)) return false;
  const move = usualMove(column);
  // A bond's monthly return is seldom a loss. A coin that is pegged a little above 1 moves less.
  return share < 0.85 ? move > 0.9 * spread : share < 0.98 && move > Math.max(0.001, 0.5 * spread);
}

/** Whether most negative values are the positive ones' neighbours but for the sign. */
export function isMarkedByMinus(column: Float64Array): boolean {
  const beside = (at: number) => column[at - 1] ?? column[at + 1];
  const turns = indicesWhere(column.length, (at) => column[at] < 0 && beside(at) > 0);
  return (
    turns.length > 0 &&
    turns.filter((at) => Math.abs(Math.log(-column[at] / beside(at))) < 0.2).length > 0.8 * turns.length
  );
}

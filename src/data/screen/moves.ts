import { median, quantile, tickOf } from "./measures.js";

/** Moves on each side of a jump that give its scale. */
export const WINDOW = 20;
/** The upper quartile of a standard normal's size. */
const QUARTILE = 1.15;

const deviationOf = (moves: ArrayLike<number>) => quantile(Float64Array.from(moves, Math.abs), 0.75) / QUARTILE;

/** A column's log changes: `sizes[at]` leads to the value at that place, and is 0 where there is none. */
export class Moves {
  readonly sizes: Float64Array;

  constructor(private readonly column: Float64Array) {
    this.sizes = column.map((value, at) => Math.log(value / column[at - 1])).map((x) => (Number.isFinite(x) ? x : 0));
  }

  /** A cheap test that spares most moves the costly ones. */
  standsOut(at: number): boolean {
    let rivals = 0;
    for (let other = at - 5; other <= at + 5; other++) {
      if (3 * Math.abs(this.sizes[other]) > Math.abs(this.sizes[at])) rivals++;
    }
    return rivals <= 6;
  }

  /** The standard deviation of the moves on the livelier side. A crash is followed by large moves, and a split is not. */
  noiseBeside(at: number): number {
    const sides = this.sidesOf(at, at).filter(({ length }) => length >= WINDOW / 4);
    const rounding = this.tickAt(at) / Math.sqrt(this.column[at - 1] * this.column[at]);
    return sides.length > 0 ? Math.max(rounding, ...sides.map(deviationOf)) : Number.POSITIVE_INFINITY;
  }

  /** The standard deviation of the moves on both sides of the way to a value and back. */
  noiseAround(at: number): number {
    const moves = this.sidesOf(at, at + 1).flatMap((side) => [...side]);
    const rounding = this.tickAt(at) / Math.min(this.column[at - 1], this.column[at]);
    return moves.length >= WINDOW ? Math.max(rounding, deviationOf(moves)) : Number.POSITIVE_INFINITY;
  }

  /** Whether the level after a move differs from that before by about the move. */
  lasts(at: number): boolean {
    const level = (start: number) => median(this.column.subarray(Math.max(0, start), start + WINDOW / 2));
    return Math.abs(Math.log(level(at) / level(at - WINDOW / 2)) / this.sizes[at] - 1) < 0.5;
  }

  private sidesOf(first: number, last: number): Float64Array[] {
    return [this.sizes.subarray(Math.max(1, first - WINDOW), first), this.sizes.subarray(last + 1, last + 1 + WINDOW)];
  }

  private tickAt(at: number): number {
    return tickOf(this.column.subarray(Math.max(0, at - 5 * WINDOW), at + 5 * WINDOW));
  }
}

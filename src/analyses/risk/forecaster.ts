import type { Columns } from "../../base/numeric/columns.js";
import type { TailRisk } from "../../base/numeric/distributions.js";

/**
 * A method with its parameters fixed. What it says of `day` rests on those and on the returns before that day.
 * Days index the returns, and must be asked for in rising order.
 */
export interface Forecaster {
  /** The risk of holding `weights` for `horizon` days from `day` on, at each probability. */
  tailRisks(day: number, weights: number[], horizon: number, probabilities: number[]): TailRisk[];
  covariance(day: number): number[][];
  /** For a method with a recursion: runs it up to `day`, so that a long way can be gone in short steps. */
  advanceTo?(day: number): void;
  /** About the fit, and worded without its date. */
  warnings: string[];
}

/** Estimates a method's parameters from the first `known` of the returns. */
export type Fitter<Fitted extends Forecaster = Forecaster> = (returns: Columns, known: number) => Promise<Fitted>;

/** Remembers what `compute` gave for each probability. */
export function memoised(compute: (probability: number) => TailRisk): (probability: number) => TailRisk {
  const known = new Map<number, TailRisk>();
  return (probability) => {
    const risk = known.get(probability) ?? compute(probability);
    known.set(probability, risk);
    return risk;
  };
}

// What the two ways of inverting a characteristic function have in common.
import type { Complex } from "../../../base/numeric/bessel-k.js";
import type { TailRisk } from "../../../base/numeric/distributions.js";

/** log E exp(iuX). The result is valid until the next call. */
export type Transform = (u: number) => Complex;

export interface Distribution {
  tailRisk(probability: number): TailRisk;
}

/** A law at one point: its density, its distribution function, and that function's integral up to there. */
export interface Point {
  density: number;
  cdf: number;
  integral: number;
}

/** Only a law that is nearly a spike with very long tails needs more. */
export const MAX_TERMS = 2 ** 17;
const MAX_ITERATIONS = 100;
const TOLERANCE = 1e-9;

/** A series that is cut short rings everywhere. Tapered, it is wrong only next to the spike. */
export function taper(complexTerms: number[]): void {
  complexTerms.forEach((term, at) => {
    complexTerms[at] = term * Math.exp(-36 * ((1 + (at >> 1)) / MAX_TERMS) ** 8);
  });
}

/** Newton's method for a quantile between `below` and `above`, with bisection wherever it would leave them. */
export function solveTailRisk(at: (x: number) => Point, probability: number, bracket: [number, number]): TailRisk {
  let [below, above] = bracket;
  let x = (below + above) / 2;
  for (let iteration = 0; ; iteration++) {
    const { density, cdf, integral } = at(x);
    // Tails are nearer to straight on a logarithmic scale.
    const step = (Math.log(probability / cdf) * cdf) / density;
    if (Math.abs(step) < TOLERANCE || above - below < TOLERANCE || iteration === MAX_ITERATIONS) {
      return { valueAtRisk: -x, expectedShortfall: integral / probability - x };
    }
    if (cdf < probability) below = x;
    else above = x;
    x = x + step > below && x + step < above ? x + step : (below + above) / 2;
  }
}

import { gammaQ } from "./gamma.js";

/** The loss that is passed with some probability, and the mean loss beyond it. */
export interface TailRisk {
  valueAtRisk: number;
  expectedShortfall: number;
}

/** P(X > x) for X χ² with `degrees` degrees of freedom. */
export function chiSquareTail(x: number, degrees: number): number {
  return gammaQ(degrees / 2, x / 2);
}

export function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
}

export function normalCdf(x: number): number {
  const tail = chiSquareTail(x * x, 1) / 2;
  return x < 0 ? tail : 1 - tail;
}

/** The x with P(X > x) = probability for a symmetric law, given that tail for x ≥ 0. */
function upperQuantile(tail: (x: number) => number, probability: number): number {
  if (probability >= 0.5) return probability === 0.5 ? 0 : -upperQuantile(tail, 1 - probability);
  let [low, high] = [0, 1];
  while (tail(high) > probability) high *= 2;
  for (let halvings = 0; halvings < 60; halvings++) {
    const middle = (low + high) / 2;
    if (tail(middle) > probability) low = middle;
    else high = middle;
  }
  return high;
}

const normalQuantiles = new Map<number, number>();

/** Remembered, since a back-test asks for the same few on every date. */
export function normalQuantile(probability: number): number {
  const quantile = normalQuantiles.get(probability) ?? -normalTailRisk(probability).valueAtRisk;
  normalQuantiles.set(probability, quantile);
  return quantile;
}

export function normalTailRisk(probability: number): TailRisk {
  const valueAtRisk = upperQuantile((x) => normalCdf(-x), probability);
  return { valueAtRisk, expectedShortfall: normalDensity(valueAtRisk) / probability };
}

function t6Tail(x: number): number {
  const sine = x / Math.sqrt(6 + x * x);
  return ((1 - sine) ** 3 * (8 + 9 * sine + 3 * sine * sine)) / 16;
}

export const T6_VARIANCE = 1.5;

/** For Student's t with six degrees of freedom as it is tabled, with variance `T6_VARIANCE`. */
export function t6TailRisk(probability: number): TailRisk {
  const valueAtRisk = upperQuantile(t6Tail, probability);
  const meanBeyond = ((3 * Math.sqrt(6)) / 16) * (1 + valueAtRisk ** 2 / 6) ** -2.5;
  return { valueAtRisk, expectedShortfall: meanBeyond / probability };
}

export function scaleTailRisk({ valueAtRisk, expectedShortfall }: TailRisk, factor: number): TailRisk {
  return { valueAtRisk: factor * valueAtRisk, expectedShortfall: factor * expectedShortfall };
}

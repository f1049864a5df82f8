// The GHICA slides leave ρ and other settings open, so no run can match their DAX figures to Monte Carlo error.
// What can be asked is that the same 5,447 days could not tell their figures from ours.
import { expect } from "vitest";

export const DAX_DAYS = 5447;
const PROBABILITIES = [0.01, 0.005];

/**
 * Each list is for 1% and 0.5%. A sample quantile's standard error is √(p (1 − p) / n) over the density there. That is
 * p over the tail's scale, which the two published quantiles give, since the probability halves between them.
 */
export function expectSlidesQuantiles(ours, published, standardErrors) {
  const tailScale = (published[1] - published[0]) / Math.LN2;
  PROBABILITIES.forEach((p, at) => {
    const error = tailScale * Math.sqrt((1 - p) / (p * DAX_DAYS));
    expect(Math.abs(ours[at] - published[at]), `${ours[at]} at ${p}`).toBeLessThan(standardErrors * error);
  });
}

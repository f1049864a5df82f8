import { chiSquareTail } from "../../../base/numeric/distributions.js";

export interface LikelihoodRatioTest {
  statistic: number;
  pValue: number;
}

function logLikelihood(hits: number, misses: number, rate = hits / (hits + misses)): number {
  return (hits > 0 ? hits * Math.log(rate) : 0) + (misses > 0 ? misses * Math.log1p(-rate) : 0);
}

function testOf(statistic: number, degrees: number): LikelihoodRatioTest {
  return { statistic: Math.max(0, statistic), pValue: chiSquareTail(statistic, degrees) };
}

/** Kupiec's test of the rate, Christoffersen's of independence from one period to the next, and the two together. */
export function coverageTests(exceeded: boolean[], probability: number) {
  const hits = exceeded.filter(Boolean).length;
  const misses = exceeded.length - hits;
  const rate = 2 * (logLikelihood(hits, misses) - logLikelihood(hits, misses, probability));

  const after = [
    { hits: 0, misses: 0 },
    { hits: 0, misses: 0 },
  ];
  for (let t = 1; t < exceeded.length; t++) after[Number(exceeded[t - 1])][exceeded[t] ? "hits" : "misses"]++;
  const [calm, hit] = after;
  const apart = logLikelihood(calm.hits, calm.misses) + logLikelihood(hit.hits, hit.misses);
  const clustering = 2 * (apart - logLikelihood(calm.hits + hit.hits, calm.misses + hit.misses));

  return {
    kupiec: testOf(rate, 1),
    christoffersen: testOf(clustering, 1),
    conditionalCoverage: testOf(rate + clustering, 2),
  };
}

// The critical values solve K equations, "the mean of g_k over the draws is 0", with g_k a draw's cost in step k's
// binding condition less its share of the risk bound. So their covariance is J⁻¹ Cov(g) J⁻ᵀ / N, with J the
// equations' derivatives. This carries the error of the risk bound, and of earlier values, into each later one.
import type { Draws } from "./draws.js";
import type { Ranking } from "./ranking.js";
import { budgetOf, type Rule, raise } from "./rules.js";
import type { SearchResult } from "./search.js";

/** A mean over this many draws is good to a few per cent, which is enough for an error bar. */
const SAMPLE_SIZE = 1000;
const MIN_NEIGHBOURS = 20;

/** What the draws look like around one critical value. */
export interface Neighbourhood {
  /** Draws per unit of the statistic. */
  density: number;
  /** A sample of the draws near the value. */
  near: number[];
  /** A sample of the rejected draws and the one at the value, and the count that each stands for. */
  rejected: number[];
  weight: number;
}

function evenSample(order: Int32Array, start: number, end: number): number[] {
  const size = Math.min(end - start, SAMPLE_SIZE);
  return Array.from({ length: size }, (_, index) => order[start + Math.floor(((index + 0.5) * (end - start)) / size)]);
}

/** Tails are near exponential, so the density comes from the slope of the log survival count. */
export function neighbourhoodOf(ranking: Ranking, rejections: number): Neighbourhood {
  const reach = Math.min(2, 1 + 4 / Math.cbrt(rejections));
  const upper = Math.max(0, Math.floor(Math.min(rejections / reach, ranking.size - MIN_NEIGHBOURS)));
  const lower = Math.min(ranking.size - 1, Math.max(Math.ceil(rejections * reach), rejections + MIN_NEIGHBOURS));
  const width = ranking.statisticAt(upper) - ranking.statisticAt(lower);
  // With a single survivor, or only ties, the value is known no better than its own size.
  const hazard = width > 0 ? Math.log((lower + 1.5) / (upper + 1.5)) / width : 1 / ranking.statisticAt(rejections);
  // Losses have a long tail, so a handful of rejections would say more about one draw's cost than about the error.
  const rejected = evenSample(ranking.order, 0, Math.min(ranking.size, Math.max(rejections + 1, MIN_NEIGHBOURS)));
  return {
    density: (rejections + 1) * hazard,
    near: evenSample(ranking.order, upper, lower + 1),
    rejected,
    weight: (rejections + 1) / rejected.length,
  };
}

/** Adds `sign` times what a draw costs in each step's binding condition, if step j is the first to reject it. */
type AddCosts = (into: Float64Array, draw: number, j: number, sign: number) => void;

/** Column j of J: raising z_j frees the draws at it, and a later step may then reject them instead. */
function derivativesOf(draws: Draws, { steps }: SearchResult, addCosts: AddCosts): Float64Array[] {
  return steps.map(({ neighbourhood }, index) => {
    const column = new Float64Array(steps.length);
    for (const draw of neighbourhood?.near ?? []) {
      addCosts(column, draw, index + 1, -1);
      let later = index + 2;
      while (later <= steps.length && draws.statistic(draw, later) <= steps[later - 1].criticalValue) later++;
      addCosts(column, draw, later, 1);
    }
    const scale = neighbourhood ? neighbourhood.density / neighbourhood.near.length : 0;
    return column.map((sum) => sum * scale);
  });
}

function sampleOfAccepted({ rejectedAt, steps }: SearchResult): Pick<Neighbourhood, "rejected" | "weight"> {
  const sample: number[] = [];
  for (let draw = 0; draw < rejectedAt.length && sample.length < SAMPLE_SIZE; draw++) {
    if (rejectedAt[draw] === 0) sample.push(draw);
  }
  const costless = steps.reduce((left, { rejections }) => left - rejections, rejectedAt.length);
  return { rejected: sample, weight: costless / Math.max(sample.length, 1) };
}

/** The Monte Carlo standard error of each critical value. */
export function standardErrorsOf(draws: Draws, rule: Rule, found: SearchResult): number[] {
  const { steps, riskWindow } = found;
  const K = steps.length;
  const { power, share, cumulative } = budgetOf(rule);
  const addCosts: AddCosts = (into, draw, j, sign) => {
    for (let k = j; k <= Math.min(K, cumulative ? K : j); k++) {
      into[k - 1] += sign * raise(draws.loss(draw, j - 1, steps[k - 1].bindingWindow), power);
    }
  };
  const derivatives = derivativesOf(draws, found, addCosts);
  const variances = new Float64Array(K);
  const influence = new Float64Array(K);
  const strata = [...steps.map((step) => step.neighbourhood), sampleOfAccepted(found)];
  strata.forEach((stratum, index) => {
    for (const draw of stratum?.rejected ?? []) {
      const riskShare = (share * raise(draws.risk(draw, riskWindow), power)) / K;
      for (let k = 1; k <= K; k++) influence[k - 1] = -(cumulative ? k : 1) * riskShare;
      addCosts(influence, draw, index + 1, 1);
      for (let j = 0; j < K; j++) {
        const column = derivatives[j];
        const shift = column[j] === 0 ? 0 : influence[j] / column[j];
        for (let k = j + 1; k < K; k++) influence[k] -= column[k] * shift;
        variances[j] += (stratum?.weight ?? 0) * shift * shift;
      }
    }
  });
  // Further digits mean nothing, and would differ between one JavaScript engine and another.
  return Array.from(variances, (variance) => Number(Math.sqrt(variance).toPrecision(6)));
}

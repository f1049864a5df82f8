import { bestSplit } from "../../lcp/ladder.js";
import { USUAL_POOL } from "../../lcp/pool.js";
import type { PoolRows } from "./pool-rows.js";
import type { TvicaSettings } from "./settings.js";
import type { Solver } from "./solver.js";

/**
 * `exhaustive` fits both segments of every split in full. The others spare recent ones that cannot give the maximum;
 * `cautious` leaves a wider margin, since a pool's components are neither independent nor all alike.
 */
export type Scan = "exhaustive" | "screened" | "cautious";

/** The margin of a screen, over the root of the dimension. */
const MARGINS = { exhaustive: Number.POSITIVE_INFINITY, screened: 1.5, cautious: 2.5 };
/** From the first of these lengths to the second, the margin shrinks: longer segments have fewer local maxima. */
export const SHRINKING_LENGTHS = [300, 600];
/** `meanSize` is about 0.77 for a pool of ten normal series, and 0.75 for one of the default sources. */
const MAX_MEAN_SIZE = 0.75;

/**
 * A chain that is spared some fits may end on another local maximum. So the null is screened only where the recent
 * segments seldom have several: with few series, long windows, and sources far from normal and not very skewed, or a
 * large pool whose components are as far from normal on average.
 */
export function scanOfNull({ dimension, lengths, nig }: TvicaSettings, pool?: PoolRows): Scan {
  if (dimension > 10 || lengths[0] < 200) return "exhaustive";
  if (pool) return pool.size >= USUAL_POOL && pool.meanSize <= MAX_MEAN_SIZE ? "cautious" : "exhaustive";
  return nig.every(([alpha, beta]) => alpha <= 1.5 && Math.abs(beta) <= alpha / 2) ? "screened" : "exhaustive";
}

/** How far below the best split so far a spared split must stay. It covers a jump to another local maximum. */
export function screeningMargin(scan: Scan, dimension: number, recent = 0): number {
  const [from, to] = SHRINKING_LENGTHS;
  return (MARGINS[scan] * Math.sqrt(dimension) * from) / Math.min(Math.max(recent, from), to);
}

export interface BestSplit {
  statistic: number;
  /** Observations in the recent segment. */
  recent: number;
}

/** T_k on the solver's series. Each side's chain of fits runs from the pooled fit toward its shortest segment. */
export function scanStep(solver: Solver, { lengths, margin }: TvicaSettings, k: number, scan: Scan): BestSplit {
  const [shortest, longest, end] = [lengths[k - 1], lengths[k] - 1, lengths[k] + margin];
  const pooled = solver.fitNewest(end);

  // Short segments have many local maxima, and which one a chain follows depends on every fit in it: none is spared.
  const older = new Float64Array(longest - shortest + 1);
  solver.begin(pooled, shortest, end);
  for (let n = shortest; n <= longest; n++) older[n - shortest] = solver.maximise(n, end) - pooled.logLikelihood;

  // The pooled fit is open to both segments, so no split is worth less than 0.
  solver.begin(pooled, 0, longest);
  const { value, recent } = bestSplit(lengths, k, (n, best) => {
    const rest = older[n - shortest];
    return rest + solver.maximise(0, n, best - screeningMargin(scan, solver.dimension, n) - rest);
  });
  return { statistic: value, recent };
}

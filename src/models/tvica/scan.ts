import { bestSplit } from "../../lcp/ladder.js";
import type { TvicaSettings } from "./settings.js";
import type { Solver } from "./solver.js";
import { screeningMargin } from "./tuning.js";

/** `exhaustive` fits both parts of every split in full. `screened` spares recent parts that cannot give the maximum. */
export type Scan = "exhaustive" | "screened";

/**
 * A chain that is spared some fits may end on another local maximum. So the null is screened only where the recent
 * parts seldom have several: with few series, long windows, and sources far from normal and not very skewed.
 */
export function scanOfNull({ dimension, lengths, nig }: TvicaSettings): Scan {
  const long = dimension <= 10 && lengths[0] >= 200;
  const distinct = nig.every(([alpha, beta]) => alpha <= 1.5 && Math.abs(beta) <= alpha / 2);
  return long && distinct ? "screened" : "exhaustive";
}

export interface BestSplit {
  statistic: number;
  /** Observations in the recent part. */
  recent: number;
}

/** T_k on the solver's series. Each side's chain of fits runs from the pooled fit toward its shortest part. */
export function scanStep(solver: Solver, { lengths, margin }: TvicaSettings, k: number, scan: Scan): BestSplit {
  const [shortest, longest, end] = [lengths[k - 1], lengths[k] - 1, lengths[k] + margin];
  const pooled = solver.fitNewest(end);

  // Short parts have many local maxima, and which one a chain follows depends on every fit in it: none is spared.
  const older = new Float64Array(longest - shortest + 1);
  solver.begin(pooled, shortest, end);
  for (let n = shortest; n <= longest; n++) older[n - shortest] = solver.maximise(n, end) - pooled.logLikelihood;

  // The pooled fit is open to both parts, so no split is worth less than 0.
  const reach = scan === "screened" ? screeningMargin(solver.dimension) : Number.POSITIVE_INFINITY;
  solver.begin(pooled, 0, longest);
  const { value, recent } = bestSplit(lengths, k, (n, best) => {
    const rest = older[n - shortest];
    return rest + solver.maximise(0, n, best - reach - rest);
  });
  return { statistic: value, recent };
}

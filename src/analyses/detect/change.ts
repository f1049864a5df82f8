// When it changed: the best split inside the window of the test that rejected, and the splits nearly as good.
import { mean } from "../../base/numeric/columns.js";
import { kurtosisOf } from "../../base/numeric/robust.js";
import { ownNull } from "../../calibration/null.js";
import { labelOf, type Observations, sliceOf } from "../../data/series.js";
import type { Ladder } from "../../lcp/ladder.js";
import { poolSpan, type Resampled } from "../../lcp/pool.js";
import type { Hypothesis } from "../../models/model.js";
import type { Change } from "./detection.js";
import type { Search } from "./look-back.js";

/** The 95% point of the log-likelihood ratio at the true date, −log(1 − √0.95), under normal innovations. */
const LIKELIHOOD_DROP = 3.676;

export interface DatedChange {
  change: Change;
  /** Observations from the change on, and before it in the window that was cut. */
  recent: number;
  older: number;
}

export function kurtosisOfPool(resampled: Resampled | undefined): number | undefined {
  return resampled && mean(resampled.pool.map(kurtosisOf));
}

/** Of the pool that the observations up to index `newest` make, if they make one. */
export function kurtosisUpTo(hypothesis: Hypothesis, observations: Observations, newest: number): number | undefined {
  const start = Math.max(0, newest + 1 - poolSpan(hypothesis.model.ladder(hypothesis.settings)));
  return kurtosisOfPool(ownNull(hypothesis, sliceOf(observations, start, newest + 1))?.resampled);
}

/** One rung longer than step k's test, which at the top is one more of the last ratio. */
export function datingSpan({ spans, lengths }: Ladder, k: number): number {
  return spans[k + 1] ?? Math.ceil((spans[k] * lengths[k]) / lengths[k - 1]);
}

/** Undefined where no step rejected. Heavy tails widen the interval, through the innovations' `kurtosis`. */
export function dateChange(search: Search, observations: Observations, kurtosis = 3): DatedChange | undefined {
  const { window, lookBack, ladder, newest } = search;
  if (window.endedBy !== "rejection") return undefined;
  const k = window.accepted + 1;
  const span = Math.min(datingSpan(ladder, k), newest + 1 - ladder.lags);
  const shortest = Math.min(ladder.minSegment, span >> 1);
  const values = lookBack.splits(span, shortest, Math.min(ladder.spans[k], span - shortest));
  const best = values.reduce((top, value, at) => (value > values[top] || Number.isNaN(values[top]) ? at : top), 0);
  const isNear = (value: number) => value >= values[best] - LIKELIHOOD_DROP * Math.max(1, (kurtosis - 1) / 2);
  const dateAt = (at: number) => labelOf(observations, newest + 1 - shortest - at);
  const change = {
    date: dateAt(best),
    from: dateAt(values.findLastIndex(isNear)),
    to: dateAt(values.findIndex(isNear)),
  };
  return { change, recent: shortest + best, older: span - shortest - best };
}

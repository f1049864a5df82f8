import { Fit } from "./fit.js";
import type { Evaluator } from "./likelihood.js";
import { Segment, type Stretch } from "./segment.js";
import type { StepLaw } from "./settings.js";
import { Transitions } from "./transitions.js";

/** How finely one and the same statistic is computed. */
export interface Precision {
  /** In log √(r r'). At 0 every transition is its own node, and a fit reads them all. */
  binWidth: number;
  debyeFrom: number;
  /** The predicted gain at which the fit of a split's segment stops. */
  splitTolerance: number;
  /** The same for a window's own fit, whose parameters are used as well as its value. */
  windowTolerance: number;
}

export const FOR_DRAWS: Precision = { binWidth: 0.5, debyeFrom: 12, splitTolerance: 0.02, windowTolerance: 1e-3 };
export const FOR_DATA: Precision = { binWidth: 0.04, debyeFrom: 60, splitTolerance: 1e-5, windowTolerance: 1e-5 };
export const EXHAUSTIVE: Precision = { binWidth: 0, debyeFrom: 60, splitTolerance: 1e-6, windowTolerance: 1e-7 };

/** A series that is kept elsewhere. */
export interface ScannedSeries {
  /** Two: for the recent segments, and for the older. */
  segments: Stretch[];
  likelihood: Evaluator;
  /** By the recent segment's length: 1 for a split that is to be fitted. */
  shortlist: Uint8Array;
}

/** Fits one series at every split of a ladder, or at a shortlist of them, going back only as far as it is asked. */
export class Scan {
  /** The fits on the windows reached so far. */
  readonly windows: StepLaw[];
  unconverged = 0;
  /** Whether the rounding limit binds in a fit that a statistic rests on. */
  limited = false;
  private reached = -1;
  private readonly transitions?: Transitions;
  private readonly shortlist: Uint8Array;
  private readonly recent: Stretch;
  private readonly older: Stretch;
  private readonly recentFit: Fit;
  private readonly olderFit: Fit;
  /** By n: the maximum on the newest n transitions, and whether it is on the rounding limit. */
  private readonly recentValues: Float64Array;
  private readonly recentLimited: Uint8Array;

  constructor(
    private readonly lengths: number[],
    private readonly precision: Precision,
    tick = 0,
    series?: ScannedSeries,
  ) {
    const longest = lengths[lengths.length - 1];
    this.windows = lengths.map(() => ({ c: 0.5, pull: 0.5, shape: 0.5 }));
    if (series) [this.recent, this.older] = series.segments;
    else {
      this.transitions = new Transitions(longest, precision.binWidth);
      [this.recent, this.older] = [new Segment(this.transitions), new Segment(this.transitions)];
    }
    this.shortlist = series?.shortlist ?? new Uint8Array(longest).fill(1);
    this.recentFit = new Fit(precision.debyeFrom, tick, series?.likelihood);
    this.olderFit = new Fit(precision.debyeFrom, tick, series?.likelihood);
    this.recentValues = new Float64Array(longest + 1);
    this.recentLimited = new Uint8Array(longest + 1);
  }

  /** The fits' evaluations of a likelihood so far, over all series, and the nodes that those read. */
  get work(): { passes: number; nodes: number } {
    const { recentFit, olderFit } = this;
    return { passes: recentFit.passes + olderFit.passes, nodes: recentFit.nodesRead + olderFit.nodesRead };
  }

  /** Begins a series: one more rate than the longest length, oldest first. */
  load(rates: Float64Array): this {
    if (!this.transitions) throw new Error("this scan's series is kept elsewhere");
    this.transitions.load(rates);
    return this.restart();
  }

  /** Begins on whatever the series now holds. */
  restart(): this {
    this.recent.clear();
    this.recentFit.forget();
    this.reached = -1;
    this.unconverged = 0;
    this.limited = false;
    return this;
  }

  /** Fits the newest n transitions for every listed n up to window k's. */
  private reach(k: number): void {
    const { lengths, precision, recentFit } = this;
    while (this.reached < k) {
      const next = ++this.reached;
      if (next > 0 && next < lengths.length - 1) {
        for (let n = lengths[next - 1] + 1; n < lengths[next]; n++) {
          if (this.shortlist[n]) this.fitRecent(n, precision.splitTolerance);
        }
      }
      this.fitRecent(lengths[next], precision.windowTolerance);
      const window = this.windows[next];
      window.c = recentFit.c;
      window.pull = recentFit.pull;
      window.shape = recentFit.shape;
    }
  }

  /** On window l, the longest so far: its maximum, less its likelihood under `law`. */
  shortfallOf(law: StepLaw, l: number): number {
    this.reach(l);
    const { recent } = this;
    return Math.max(0, this.recentValues[recent.count] - this.recentFit.likelihood.valueAt(recent, law));
  }

  statistic(k: number): number {
    const { older, olderFit, recentValues, lengths, shortlist } = this;
    const end = lengths[k + 1];
    this.reach(k + 1);
    older.clear();
    olderFit.forget();
    let bestLimited = false;
    let best = Number.NEGATIVE_INFINITY;
    for (let n = lengths[k] - 1; n >= lengths[k - 1]; n--) {
      if (!shortlist[n]) continue;
      olderFit.maximise(older.add(n, end - older.count), this.precision.splitTolerance);
      if (!olderFit.converged) this.unconverged++;
      if (recentValues[n] + olderFit.value > best) {
        best = recentValues[n] + olderFit.value;
        bestLimited = olderFit.limited || this.recentLimited[n] === 1;
      }
    }
    this.limited ||= bestLimited || this.recentLimited[end] === 1;
    return Math.max(0, best - recentValues[end]);
  }

  private fitRecent(n: number, tolerance: number): void {
    const fit = this.recentFit.maximise(this.recent.add(this.recent.count, n), tolerance);
    if (!fit.converged) this.unconverged++;
    this.recentValues[n] = fit.value;
    this.recentLimited[n] = fit.limited ? 1 : 0;
  }
}

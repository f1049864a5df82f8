// The scan in double precision, for any likelihood that needs only sums over its observations.

/** The segments of one series, which is counted back from its newest observation. */
export interface Segments {
  /** The largest log-likelihood of the newest `length` observations. */
  maximum(length: number): number;
  /** The two maxima's sum for each cut of the newest `span`, by the recent segment's length from `shortest` on. */
  splits(span: number, shortest: number, longest: number): Float64Array;
}

/** T_k, on the rungs m_0 to m_{K+1}. */
export function statisticOf(segments: Segments, rungs: number[], k: number): number {
  const splits = segments.splits(rungs[k + 1], rungs[k - 1], rungs[k] - 1);
  let best = Number.NEGATIVE_INFINITY;
  for (const value of splits) best = Math.max(best, value);
  return best - segments.maximum(rungs[k + 1]);
}

export interface Summed {
  /** How many sums there are. */
  size: number;
  /** Writes what the observation of this age, 0 for the newest, adds to each sum. */
  terms(age: number, into: Float64Array, at: number): void;
  maximum(sums: Float64Array, count: number): number;
}

/** Each side's sums grow from its own far end, so that none is the small difference of two large ones. */
export class RunningSums implements Segments {
  private terms = new Float64Array(0);
  private known = 0;
  private readonly recent: Float64Array;
  private recentCount = 0;
  private readonly older: Float64Array;

  constructor(private readonly model: Summed) {
    this.recent = new Float64Array(model.size);
    this.older = new Float64Array(model.size);
  }

  /** Starts on another series. */
  forget(): void {
    this.known = 0;
    this.recentCount = 0;
    this.recent.fill(0);
  }

  /** The sums over the newest `length` observations. */
  window(length: number): Float64Array {
    this.reach(length);
    const sums = new Float64Array(this.model.size);
    for (let age = 0; age < length; age++) this.add(sums, age);
    return sums;
  }

  maximum(length: number): number {
    return this.model.maximum(this.window(length), length);
  }

  splits(span: number, shortest: number, longest: number): Float64Array {
    const { model, recent, older } = this;
    const values = new Float64Array(longest - shortest + 1);
    this.reach(span);
    if (this.recentCount > shortest) {
      this.recentCount = 0;
      recent.fill(0);
    }
    for (let n = shortest; n <= longest; n++) {
      while (this.recentCount < n) this.add(recent, this.recentCount++);
      values[n - shortest] = model.maximum(recent, n);
    }
    older.fill(0);
    for (let n = span - 1; n >= shortest; n--) {
      this.add(older, n);
      if (n <= longest) values[n - shortest] += model.maximum(older, span - n);
    }
    return values;
  }

  private add(sums: Float64Array, age: number): void {
    const { terms } = this;
    for (let index = 0, at = age * sums.length; index < sums.length; index++) sums[index] += terms[at + index];
  }

  private reach(length: number): void {
    const { size } = this.model;
    if (length * size > this.terms.length) {
      const grown = new Float64Array(2 * length * size);
      grown.set(this.terms);
      this.terms = grown;
    }
    for (; this.known < length; this.known++) this.model.terms(this.known, this.terms, this.known * size);
  }
}

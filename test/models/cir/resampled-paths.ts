import { type PhiloxKey, randomWords } from "../../../src/base/numeric/philox.js";
import { poolIndex } from "../../../src/lcp/pool.js";
import { MIN_LOG_RATE } from "../../../src/models/cir/path.js";
import { momentsAfter } from "../../../src/models/cir/resampling.js";
import type { StepLaw } from "../../../src/models/cir/settings.js";

/** Paths with the law's conditional moments and the pool's innovations. One Philox call serves four steps. */
export class ResampledPaths {
  private readonly words = new Uint32Array(4);

  constructor(
    private readonly law: StepLaw,
    private readonly key: PhiloxKey,
    private readonly pool: number[],
  ) {}

  /** Fills `rates`, oldest first, with the replication's path from `start`. */
  fill(rates: Float64Array, replication: number, start: number): void {
    const { words, pool } = this;
    const minRate = Math.exp(MIN_LOG_RATE);
    rates[0] = start;
    for (let step = 0; step < rates.length - 1; step++) {
      if (step % 4 === 0) randomWords(this.key, replication, step >> 2, 0, words);
      const { mean, sd } = momentsAfter(this.law, rates[step]);
      rates[step + 1] = Math.max(Math.abs(mean + sd * pool[poolIndex(words[step % 4], pool.length)]), minRate);
    }
  }
}

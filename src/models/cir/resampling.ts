import { centred } from "../../base/numeric/columns.js";
import { type PhiloxKey, randomWords } from "../../base/numeric/philox.js";
import { poolColumn, poolIndex, type Resampled, withoutRegimes } from "../../lcp/pool.js";
import type { Resampling } from "../model.js";
import { tickOf } from "./estimate.js";
import { MIN_LOG_RATE } from "./path.js";
import { type CirSettings, type StepLaw, scaledNull, stepLawOf } from "./settings.js";

/** Of a typical step. A pool's repeated values can make a path with no noise at all, which only the tick bounds. */
const MIN_TICK = 1e-4;

/** The rounding step that limits c in the fits of simulated paths, in units of b. The model's own null has none. */
export function scaledTick(settings: CirSettings, resampled?: Resampled): number {
  if (!resampled) return 0;
  const { c, start } = scaledNull(settings);
  return Math.max((resampled.tick ?? 0) / settings.b, MIN_TICK * Math.sqrt((2 * Math.min(start, 1)) / c));
}

/** The exact mean and standard deviation of the rate after `rate`. */
export function momentsAfter({ c, pull, shape }: StepLaw, rate: number): { mean: number; sd: number } {
  const u = c * (1 - pull) * rate;
  return { mean: (shape + u) / c, sd: Math.sqrt(shape + 2 * u) / c };
}

export function innovationsOf(law: StepLaw, rates: Float64Array): Float64Array {
  return rates.subarray(1).map((rate, t) => {
    const { mean, sd } = momentsAfter(law, rates[t]);
    return (rate - mean) / sd;
  });
}

export const cirResampling: Resampling<CirSettings> = {
  lawSettings: ["a", "b", "sigma", "r0"],
  pool(settings, { columns: [rates] }) {
    const [innovations] = withoutRegimes([innovationsOf(stepLawOf(settings, settings.dt), rates)]);
    const still = rates.filter((rate, t) => rate === rates[t - 1]).length;
    const mostlyStill = `${still} of the pool's ${innovations.length} changes of the rate are zero, so the null mostly reflects its rounding, and the false-alarm probability is rough.`;
    return {
      pool: [poolColumn(centred(innovations))],
      tick: tickOf(rates.subarray(-Math.max(...settings.lengths) - 1)),
      warnings: 2 * still > innovations.length ? [mostlyStill] : [],
    };
  },
};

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

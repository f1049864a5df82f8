// Exact sampling. shaders/cir/path.wgsl mirrors it, word for word of the random stream.
import { type PhiloxKey, randomWords } from "../../base/numeric/philox.js";
import { normalOf, uniformOf } from "../../base/numeric/variates.js";
import type { StepLaw } from "./settings.js";

/** Stream 0 serves a step, and streams 1 to this serve its gamma variate's rejections, under 5% each. */
export const GAMMA_RETRIES = 15;
export const JUMP_STREAM = GAMMA_RETRIES + 1;
export const MIN_LOG_RATE = -600;

/** Above one degree of freedom, a normal squared takes that one and a gamma variate the rest. */
export function gammaPlanOf({ shape }: StepLaw) {
  const hasNormalPart = shape > 0.5;
  const gammaShape = hasNormalPart ? shape - 0.5 : shape;
  // A shape under 1 is drawn as shape + 1, times a uniform variate to the power `boost`.
  const boost = gammaShape < 1 ? 1 / gammaShape : 0;
  const centre = gammaShape + (boost > 0 ? 2 / 3 : -1 / 3);
  return { hasNormalPart, boost, centre, spread: 1 / Math.sqrt(9 * centre) };
}

export class PathSampler {
  private readonly words = new Uint32Array(4);
  private readonly retryWords = new Uint32Array(4);
  private readonly plan: ReturnType<typeof gammaPlanOf>;

  constructor(
    private readonly law: StepLaw,
    private readonly key: PhiloxKey,
  ) {
    this.plan = gammaPlanOf(law);
  }

  /** Fills `rates`, oldest first, with the replication's path from `start`. */
  fill(rates: Float64Array, replication: number, start: number): void {
    const { words } = this;
    const { c, pull } = this.law;
    const minRate = Math.exp(MIN_LOG_RATE);
    rates[0] = start;
    for (let t = 1; t < rates.length; t++) {
      randomWords(this.key, replication, t - 1, 0, words);
      const u = c * (1 - pull) * rates[t - 1];
      const carried = this.plan.hasNormalPart
        ? 0.5 * (normalOf(words[0]) + Math.sqrt(2 * u)) ** 2
        : this.poissonPart(u, replication, t - 1);
      rates[t] = Math.max((carried + this.gamma(replication, t - 1)) / c, minRate);
    }
  }

  /**
   * Gamma(N) for N ~ Poisson(u), with no loop: the first arrival comes before u or not at all, and what follows it
   * is a noncentral χ² with two degrees of freedom.
   */
  private poissonPart(u: number, replication: number, position: number): number {
    const more = this.retryWords;
    randomWords(this.key, replication, position, JUMP_STREAM, more);
    const arrival = -Math.log(uniformOf(more[0]));
    if (arrival >= u) return 0;
    return 0.5 * ((normalOf(this.words[0]) + Math.sqrt(2 * (u - arrival))) ** 2 + normalOf(more[1]) ** 2);
  }

  /** Marsaglia and Tsang's method. */
  private gamma(replication: number, position: number): number {
    const { centre, spread, boost } = this.plan;
    const size = boost > 0 ? centre * Math.exp(boost * Math.log(uniformOf(this.words[3]))) : centre;
    let words = this.words;
    for (let retry = 1; retry <= GAMMA_RETRIES; retry++) {
      const z = normalOf(words[1]);
      const t = spread * z;
      const uniform = uniformOf(words[2]);
      const surely = uniform < 1 - 0.0331 * z * z * z * z;
      if (t > -1 && (surely || Math.log(uniform) < 3 * centre * (Math.log1p(t) - t * (1 - t * (0.5 - t / 3))))) {
        return size * (1 + t) * (1 + t) * (1 + t);
      }
      words = this.retryWords;
      randomWords(this.key, replication, position, retry, words);
    }
    return size;
  }
}

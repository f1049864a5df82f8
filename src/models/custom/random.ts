// The variates that a user's model draws. shaders/custom/random.wgsl mirrors them.
import { logGamma } from "../../base/numeric/gamma.js";
import { type PhiloxKey, randomWords } from "../../base/numeric/philox.js";
import { normalOf } from "../../base/numeric/variates.js";

/** One replication's own stream. */
export interface Random {
  /** Strictly between 0 and 1. */
  uniform(): number;
  /** With mean 0 and variance 1. */
  normal(): number;
  /** With scale 1. */
  gamma(shape: number): number;
  poisson(mean: number): number;
}

const INVERSION_BELOW = 30;

const fineUniformOf = (word: number) => (word + 0.5) * 2 ** -32;

function poissonByInversion(mean: number, uniform: number): number {
  let count = 0;
  for (let mass = Math.exp(-mean), rest = uniform - mass; rest > 0; rest -= mass) mass *= mean / ++count;
  return count;
}

/** Other libraries take parameters here, and to pass over them would simulate another law. `map` adds its list. */
function standard(draw: () => number, refusal: string) {
  return (first?: unknown, _second?: unknown, list?: unknown) => {
    if (typeof first === "number" && !list) throw new RangeError(refusal);
    return draw();
  };
}

/**
 * The n-th variate has the n-th word of stream 0, or for a rejection method, position n of streams 1, 2, … So a
 * rejection that single precision decides otherwise changes one value, and not all that follow.
 */
export function randomOf(key: PhiloxKey, replication: number): { random: Random; drawn(): number } {
  const words = new Uint32Array(4);
  const extra = new Uint32Array(4);
  let drawn = 0;

  function nextWord(): number {
    if (drawn % 4 === 0) randomWords(key, replication, drawn / 4, 0, words);
    return words[drawn++ % 4];
  }

  /** Marsaglia and Tsang (2000). */
  function gamma(shape: number, scale?: number, list?: unknown): number {
    if (scale !== undefined && !list)
      throw new RangeError("random.gamma takes no scale: write scale * random.gamma(shape)");
    if (!(shape > 0 && shape < Number.POSITIVE_INFINITY))
      throw new RangeError(`random.gamma(${shape}) needs a shape above 0`);
    const word = nextWord();
    const boost = shape < 1 ? fineUniformOf(word) ** (1 / shape) : 1;
    const centre = shape + (shape < 1 ? 2 / 3 : -1 / 3);
    for (let attempt = 1; ; attempt++) {
      randomWords(key, replication, drawn, attempt, extra);
      const normal = normalOf(extra[0]);
      const cube = (1 + normal / Math.sqrt(9 * centre)) ** 3;
      const bound = normal ** 2 / 2 + centre * (1 - cube + Math.log(cube));
      if (Math.log(fineUniformOf(extra[1])) < bound) return boost * centre * cube;
    }
  }

  /** Hörmann's (1993) transformed rejection, for large means. */
  function poisson(mean: number): number {
    if (!(mean >= 0 && mean <= 1e9)) throw new RangeError(`random.poisson(${mean}) needs a mean from 0 to 1e9`);
    const word = nextWord();
    if (mean < INVERSION_BELOW) return poissonByInversion(mean, fineUniformOf(word));
    const b = 0.931 + 2.53 * Math.sqrt(mean);
    const a = 0.02483 * b - 0.059;
    for (let attempt = 1; ; attempt++) {
      randomWords(key, replication, drawn, attempt, extra);
      const u = fineUniformOf(extra[0]) - 0.5;
      const edge = 0.5 - Math.abs(u);
      const count = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
      const height = (fineUniformOf(extra[1]) * (1.1239 + 1.1328 / (b - 3.4))) / (a / edge ** 2 + b);
      if (count >= 0 && Math.log(height) <= count * Math.log(mean) - mean - logGamma(count + 1)) return count;
    }
  }

  const random = {
    uniform: standard(
      () => fineUniformOf(nextWord()),
      "random.uniform() takes no bounds: write a + (b - a) * random.uniform()",
    ),
    normal: standard(
      () => normalOf(nextWord()),
      "random.normal() takes no mean or SD: write mean + sd * random.normal()",
    ),
    gamma,
    poisson,
  };
  return { random, drawn: () => drawn };
}

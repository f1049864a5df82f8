import { normalCdf, normalDensity, type TailRisk } from "../../../base/numeric/distributions.js";
import { type Distribution, MAX_TERMS, type Point, solveTailRisk, type Transform, taper } from "./inversion.js";

/** Below this frequency, a law of mean 0 and variance 1 cannot be told from the normal. */
const LOWEST_FREQUENCY = 1e-6;
/** The frequency at which the nodes turn from geometric to even, times the largest |x| that is served. */
const TURN = 5;

/** The nodes are u = scale · log(1 + eᵗ), at even steps of t. */
export function gradedNodes(minProbability: number, accuracy: number): { reach: number; scale: number; step: number } {
  // By Cantelli's inequality, no quantile lies further out.
  const reach = 1 / Math.sqrt(minProbability);
  // The integrand is analytic for |Im t| < π/2, where it grows by at most exp(TURN · π/2).
  const step = Math.PI ** 2 / ((TURN * Math.PI) / 2 - Math.log(accuracy));
  return { reach, scale: Math.min(1, TURN / reach), step };
}

/**
 * A law of mean 0 and variance 1, from Gil-Pelaez's integral for its difference from the normal. Long tails need close
 * frequencies near zero only, so nodes that thin out do with hundreds where the FFT's even grid takes 100,000.
 */
export class GradedDistribution implements Distribution {
  private readonly reach: number;
  private readonly frequencies: number[] = [];
  /** Real and imaginary parts of the difference of the characteristic functions, times the node's weight over π. */
  private readonly terms: number[] = [];

  /** Serves probabilities from `minProbability` to 1 − `minProbability`, with an absolute error of about `accuracy`. */
  constructor(logCharacteristic: Transform, minProbability: number, accuracy: number) {
    const { reach, scale, step } = gradedNodes(minProbability, accuracy);
    this.reach = reach;
    const first = Math.log(LOWEST_FREQUENCY / scale);
    for (let node = 0; node < MAX_TERMS; node++) {
      const t = first + node * step;
      const u = scale * (Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t))));
      const weight = (scale * step) / (1 + Math.exp(-t)) / Math.PI;
      const { re, im } = logCharacteristic(u);
      const [size, normal] = [Math.exp(re), Math.exp((-u * u) / 2)];
      if (Math.max(size, normal) < accuracy * u) return;
      // Near zero both are almost 1, so the difference is taken without them.
      const gap = u < 1 ? normal * Math.expm1(re + (u * u) / 2) : size - normal;
      this.frequencies.push(u);
      this.terms.push(weight * (gap - 2 * size * Math.sin(im / 2) ** 2), weight * size * Math.sin(im));
    }
    taper(this.terms);
  }

  tailRisk(probability: number): TailRisk {
    return solveTailRisk((x) => this.at(x), probability, [-this.reach, this.reach]);
  }

  private at(x: number): Point {
    const { frequencies, terms } = this;
    let [density, cdf] = [normalDensity(x), normalCdf(x)];
    let integral = density + x * cdf;
    for (let node = 0; node < frequencies.length; node++) {
      const u = frequencies[node];
      const [cos, sin] = [Math.cos(u * x), Math.sin(u * x)];
      const re = terms[2 * node] * cos + terms[2 * node + 1] * sin;
      density += re;
      cdf -= (terms[2 * node + 1] * cos - terms[2 * node] * sin) / u;
      integral -= re / (u * u);
    }
    return { density, cdf, integral };
  }
}

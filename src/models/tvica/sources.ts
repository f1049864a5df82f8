import { gammaOf, nigLogDensity, standardNig } from "../../base/numeric/nig.js";
import { type PhiloxKey, randomWords } from "../../base/numeric/philox.js";
import { normalOf, uniformOf } from "../../base/numeric/variates.js";
import type { NigShape } from "../nig-field.js";

/** A standardised NIG variate is β (V − mean) + √V · N, with V inverse Gaussian. */
export interface Source {
  beta: number;
  /** Of V. */
  mean: number;
  /** V's mean over twice its shape. */
  spread: number;
}

export function sourceOf([alpha, beta]: NigShape): Source {
  const nig = standardNig(alpha, beta);
  const gamma = gammaOf(nig);
  return { beta, mean: nig.delta / gamma, spread: 1 / (2 * nig.delta * gamma) };
}

/**
 * An inverse Gaussian variate (Michael, Schucany and Haas 1976). The smaller root is taken as the larger one's
 * reciprocal, so nothing cancels at any mean or shape. shaders/tvica/sample.wgsl mirrors it.
 */
export function inverseGaussian(mean: number, spread: number, normal: number, uniform: number): number {
  const w = spread * normal * normal;
  const larger = 1 + w + Math.sqrt(w * (2 + w));
  return uniform * (1 + larger) <= larger ? mean / larger : mean * larger;
}

const words = new Uint32Array(4);

/** Source number `index` of a replication, `age` observations before the newest. */
export function drawSource(source: Source, key: PhiloxKey, replication: number, age: number, index: number): number {
  randomWords(key, replication, age, index, words);
  const variance = inverseGaussian(source.mean, source.spread, normalOf(words[0]), uniformOf(words[1]));
  return source.beta * (variance - source.mean) + Math.sqrt(variance) * normalOf(words[2]);
}

/** A replication's independent sources: a column for each shape, oldest first. */
export function sampleSources(shapes: NigShape[], length: number, key: PhiloxKey, replication: number): Float64Array[] {
  return shapes
    .map(sourceOf)
    .map((source, index) =>
      Float64Array.from({ length }, (_, t) => drawSource(source, key, replication, length - 1 - t, index)),
    );
}

/** The scale s at which a source maximises the expected quasi-likelihood: E[2 s z tanh(s z)] = 1. */
export function bestScale([alpha, beta]: NigShape): number {
  const nig = standardNig(alpha, beta);
  // With z = centre + width · sinh u, one even grid in u resolves both a sharp peak and a long tail.
  const [centre, width] = nig.delta < 1 ? [nig.mu, nig.delta] : [0, 1];
  const reach = Math.asinh((40 + 60 / (alpha - Math.abs(beta))) / width);
  const points = Array.from({ length: 2001 }, (_, index) => {
    const u = reach * (index / 1000 - 1);
    const z = centre + width * Math.sinh(u);
    return { z, mass: Math.exp(nigLogDensity(z, nig)) * width * Math.cosh(u) * (reach / 1000) };
  });
  let [low, high] = [0.1, 1e12];
  while (high / low > 1 + 1e-10) {
    const scale = Math.sqrt(low * high);
    const mean = points.reduce((sum, { z, mass }) => sum + 2 * mass * scale * z * Math.tanh(scale * z), 0);
    if (mean < 1) low = scale;
    else high = scale;
  }
  return low;
}

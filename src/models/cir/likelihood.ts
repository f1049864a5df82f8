// With x = √(r r'), log p(r → r') is log p(x → x) plus terms that are running sums; docs/cir.md has the derivation.
// shaders/cir/likelihood.wgsl and wasm/cir/likelihood.ts mirror this file.
import { digamma, HALF_LOG_TWO_PI, logGamma, trigamma } from "../../base/numeric/gamma.js";
import type { Segment, Stretch } from "./segment.js";
import type { StepLaw } from "./settings.js";

const TINY = 1e-100;

/** From here on, the third and fourth terms of Debye's expansion are under 1e-9. */
const HIGHER_TERMS_BELOW = 400;

function higherTerms(t: number, w: number): number {
  const third = 25 / 384 + w * (-531 / 640 + w * (221 / 128 - (1105 / 1152) * w));
  const fourth = 13 / 128 + w * (-71 / 32 + w * (531 / 64 + w * ((565 / 128) * w - 339 / 32)));
  return t * t * t * (third + t * fourth);
}

/** ε − log(1 + ε), for |ε| under 0.02. */
function log1pRemainder(e: number): number {
  const square = e * e;
  return square * (1 / 2 - e * (1 / 3) + square * (1 / 4 - e * (1 / 5) + square * (1 / 6 - e * (1 / 7))));
}

/** A likelihood, for the kind of segment that it was made with. */
export interface Evaluator extends Readonly<Omit<Likelihood, "evaluate" | "valueAt">> {
  evaluate(segment: Stretch, law: StepLaw): this;
  valueAt(segment: Stretch, law: StepLaw): number;
}

/**
 * A segment's log-likelihood, with its slopes and curvatures along two directions. "Scale" multiplies c and shape
 * together. "Tilt" adds 1 to shape, and raises pull so that the mean step at the segment's mean rate stays as it is.
 */
export class Likelihood {
  value = 0;
  byScale = 0;
  byTilt = 0;
  byScaleScale = 0;
  byScaleTilt = 0;
  byTiltTilt = 0;

  /** Debye's expansion serves from h = `debyeFrom`, where its error is about 0.2/h⁵, and the power series below. */
  constructor(private readonly debyeFrom: number) {}

  valueAt(segment: Segment, law: StepLaw): number {
    return this.evaluate(segment, law).value;
  }

  evaluate(segment: Segment, { c, pull, shape }: StepLaw): this {
    const { count, weights, nodes, logNodes, nodeCount } = segment;
    const perMean = count / segment.before;
    const logC = Math.log(c);
    const logTwoC = logC + Math.LN2;
    const q = shape - 1;
    const linear =
      shape * segment.halfLogRatio - 0.5 * c * ((2 - pull) * segment.rootRiseSquared + pull * segment.rise);
    let value = count * logC + linear - segment.halfLogRatio;
    let byScale = count + linear;
    let byTilt = 0.5 * perMean * (segment.rootRiseSquared - segment.rise) + segment.halfLogRatio;
    let byScaleScale = -count;
    let byScaleTilt = 0;
    let byTiltTilt = 0;
    let seriesWeight = 0;
    this.value = this.byScale = this.byTilt = this.byScaleScale = this.byScaleTilt = this.byTiltTilt = 0;

    for (let node = 0; node < nodeCount; node++) {
      const weight = weights[node];
      if (weight === 0) continue;
      const v = c * nodes[node];
      const u = (1 - pull) * v;
      const y = nodes[node] * perMean;
      const h = Math.sqrt(q * q + 4 * u * v);
      if (h < this.debyeFrom) {
        this.addSeries(weight, u, v, logC + logNodes[node], y, shape, pull);
        seriesWeight += weight;
        continue;
      }
      const t = 1 / h;
      const e = (2 * (pull * v - q)) / (2 * u + q + h);
      let shortfall: number;
      if (Math.abs(e) < 0.02) shortfall = log1pRemainder(e);
      else shortfall = e - (e > -0.5 ? Math.log1p(e) : logC + logNodes[node] - Math.log(0.5 * (h + q)));
      const leading = -u * e * e - q * shortfall;
      const p = q * t;
      const w = p * p;
      const first = t * (1 / 8 - (5 / 24) * w);
      const second = t * t * (1 / 16 + w * ((5 / 16) * w - 3 / 8));
      const higher = h < HIGHER_TERMS_BELOW ? higherTerms(t, w) : 0;
      // Mostly h is close to 2v, whose logarithm is at hand.
      const excess = (q * q) / (4 * v * v) - pull;
      const logH =
        Math.abs(excess) < 0.02 ? logTwoC + logNodes[node] + 0.5 * (excess - log1pRemainder(excess)) : Math.log(h);
      value += weight * (leading - 0.5 * logH - HALF_LOG_TWO_PI + first + second + higher);

      // The slopes of log h, and of the terms after the leading one by log h and by q.
      const hScale = 1 + p * t;
      const hTilt = (q - 2 * v * y) * t * t;
      const byW = t * (t * ((5 / 8) * w - 3 / 8) - 5 / 24);
      const byLogH = -0.5 - first - 2 * second - 3 * higher - 2 * w * byW;
      const byQ = 2 * p * t * byW;
      const curve = 0.5 + 2 * first;
      const lever = 1 - y * (1 + e);
      byScale += weight * (leading + e - shortfall + byLogH * hScale + byQ * shape);
      byTilt += weight * ((1 - y) * e - shortfall + byLogH * hTilt + byQ);
      byScaleScale += weight * (curve * hScale * hScale - t - 0.5 * t * t * (1 - w));
      byScaleTilt += weight * (curve * hScale * hTilt - t * lever - 0.5 * t * (t - p * hTilt));
      byTiltTilt += weight * ((curve + 0.5) * hTilt * hTilt - t * lever * lever - 0.5 * t * t);
    }

    if (seriesWeight > 0) this.addGammaFunction(seriesWeight, shape);
    this.value += value;
    this.byScale += byScale;
    this.byTilt += byTilt;
    this.byScaleScale += byScaleScale;
    this.byScaleTilt += byScaleTilt;
    this.byTiltTilt += byTiltTilt;
    return this;
  }

  /** Here p = c·e^(−u−v)·v^q·S/Γ(shape + 1), with S = shape + P + Σ P^j/(j! (shape + 1)…(shape + j − 1)) and P = uv. */
  private addSeries(weight: number, u: number, v: number, logV: number, y: number, shape: number, pull: number): void {
    const product = u * v;
    let sum = 0;
    let sumJ = 0;
    let sumJJ = 0;
    let sumH = 0;
    let sumJH = 0;
    let sumHH = 0;
    let term = 1;
    let harmonic = 0;
    let harmonicSquares = 0;
    for (let j = 2; term > 1e-13 * sum; j++) {
      const inverse = 1 / (shape + j - 1);
      term *= inverse / j;
      harmonic += inverse;
      harmonicSquares += inverse * inverse;
      sum += term;
      sumJ += j * term;
      sumJJ += j * (j - 1) * term;
      sumH += harmonic * term;
      sumJH += j * harmonic * term;
      sumHH += (harmonic * harmonic + harmonicSquares) * term;
      term *= product;
    }
    const series = shape + product * (1 + product * sum);
    const logSeries = series > TINY ? Math.log(series) : Math.log1p(-pull) + 2 * logV;
    const byP = 1 + product * sumJ;
    const byShape = 1 - product * product * sumH;
    const byPShape = -product * sumJH;
    const byShapeShape = product * product * sumHH;
    const pScale = 2 * product;
    const pTilt = -y * v;
    const inverse = 1 / Math.max(series, TINY);
    const scale = (pScale * byP + shape * byShape) * inverse;
    const tilt = (pTilt * byP + byShape) * inverse;
    const scaleScale = pScale * (pScale * sumJJ + 2 * shape * byPShape + byP) + shape * shape * byShapeShape;
    const scaleTilt = pTilt * (pScale * sumJJ + shape * byPShape + byP) + pScale * byPShape + shape * byShapeShape;
    const tiltTilt = pTilt * (pTilt * sumJJ + 2 * byPShape) + byShapeShape;
    this.value += weight * ((shape - 1) * logV - u - v + logSeries);
    this.byScale += weight * (shape * logV + shape - 1 - u - v + scale);
    this.byTilt += weight * (y + logV + tilt);
    this.byScaleScale += weight * (shape + 1 + scaleScale * inverse - scale * scale);
    this.byScaleTilt += weight * (1 + scaleTilt * inverse - scale * tilt);
    this.byTiltTilt += weight * (tiltTilt * inverse - tilt * tilt);
  }

  private addGammaFunction(weight: number, shape: number): void {
    const slope = weight * digamma(shape + 1);
    const curvature = weight * trigamma(shape + 1);
    this.value -= weight * logGamma(shape + 1);
    this.byScale -= shape * slope;
    this.byTilt -= slope;
    this.byScaleScale -= shape * shape * curvature;
    this.byScaleTilt -= shape * curvature;
    this.byTiltTilt -= curvature;
  }
}

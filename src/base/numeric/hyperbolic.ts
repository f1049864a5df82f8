import { besselKRatio, type Complex, logScaledBesselK, logScaledBesselKComplex } from "./bessel-k.js";
import { tabulateOverLog } from "./log-table.js";
import { gammaOf, hyperbolicExponent, type Nig, nigLogDensity } from "./nig.js";

/** The generalised hyperbolic distribution. It is the NIG at λ = −1/2, and the hyperbolic at λ = 1. */
export interface Hyperbolic extends Nig {
  lambda: number;
}

export const NIG_LAMBDA = -0.5;
export const MAX_LAMBDA = 10;

/** The law is that of μ + βV + √V·N, with V generalised inverse Gaussian. */
export function hyperbolicMoments(law: Hyperbolic): { mean: number; variance: number } {
  const { lambda, beta, delta, mu } = law;
  const gamma = gammaOf(law);
  const zeta = delta * gamma;
  const ratio = lambda === NIG_LAMBDA ? 1 : besselKRatio(lambda, zeta);
  // K_(λ+2) / K_λ follows from the recurrence in the order.
  const spread = 1 - ratio * ratio + (2 * (lambda + 1) * ratio) / zeta;
  const unit = delta / gamma;
  return { mean: mu + beta * unit * ratio, variance: unit * ratio + (beta * unit) ** 2 * spread };
}

/** The member with mean 0 and variance 1 whose shape is ζ = δγ and skew = β/α. */
export function standardHyperbolic(lambda: number, zeta: number, skew: number): Hyperbolic {
  const alpha = 1 / Math.sqrt(1 - skew * skew);
  const { mean, variance } = hyperbolicMoments({ lambda, alpha, beta: alpha * skew, delta: zeta, mu: 0 });
  const sd = Math.sqrt(variance);
  return { lambda, alpha: alpha * sd, beta: alpha * skew * sd, delta: zeta / sd, mu: -mean / sd };
}

/** The log density, as a function that is quick to call many times. */
export function hyperbolicLogDensity(law: Hyperbolic): (x: number) => number {
  if (law.lambda === NIG_LAMBDA) return (x) => nigLogDensity(x, law);
  const { lambda, alpha, delta, mu } = law;
  const gamma = gammaOf(law);
  const order = lambda - 0.5;
  const constant =
    lambda * Math.log(gamma / delta) - Math.log(2 * Math.PI) / 2 - logScaledBesselK(lambda, delta * gamma);
  const factor = tabulateOverLog((s) => constant + logScaledBesselK(order, alpha * s) + order * Math.log(s / alpha));
  return (x) => {
    const d = x - mu;
    const s = Math.sqrt(delta * delta + d * d);
    return factor(s) + hyperbolicExponent(d, s, law, gamma);
  };
}

/** log E exp(sX), for −α − β < s < α − β. */
export function hyperbolicCumulant(law: Hyperbolic, s: number): number {
  const { lambda, alpha, beta, delta, mu } = law;
  const gamma = gammaOf(law);
  const tilted = gammaOf({ alpha, beta: beta + s });
  const asNig = s * mu + (delta * s * (2 * beta + s)) / (gamma + tilted);
  if (lambda === NIG_LAMBDA) return asNig;
  const bessel = logScaledBesselK(lambda, delta * tilted) - logScaledBesselK(lambda, delta * gamma);
  return asNig + lambda * Math.log(gamma / tilted) + bessel;
}

/** Adds log E exp(iuX) to `sum`. */
export type LogCharacteristic = (u: number, sum: Complex) => void;

/** Sets `root` to √(α² − (β + iu)²). */
function setRoot(gamma: number, beta: number, u: number, root: Complex): Complex {
  const re = gamma * gamma + u * u;
  const im = -2 * beta * u;
  root.re = Math.sqrt((Math.sqrt(re * re + im * im) + re) / 2);
  root.im = im / (2 * root.re);
  return root;
}

/** What the log characteristic function has beyond the NIG's form, at u > 0. */
function besselPart(law: Hyperbolic, u: number): Complex {
  const { lambda, beta, delta } = law;
  const gamma = gammaOf(law);
  const { re, im } = setRoot(gamma, beta, u, { re: 0, im: 0 });
  const bessel = logScaledBesselKComplex(lambda, delta * re, delta * im);
  return {
    re: lambda * Math.log(gamma / Math.hypot(re, im)) + bessel.re - logScaledBesselK(lambda, delta * gamma),
    im: bessel.im - lambda * Math.atan2(im, re),
  };
}

export function hyperbolicLogCharacteristic(law: Hyperbolic): LogCharacteristic {
  const { lambda, beta, delta, mu } = law;
  const gamma = gammaOf(law);
  const root = { re: 0, im: 0 };
  const besselRe = tabulateOverLog((u) => besselPart(law, u).re);
  const besselIm = tabulateOverLog((u) => besselPart(law, u).im);
  return (u, sum) => {
    setRoot(gamma, beta, u, root);
    // γ − root is taken as (γ² − root²) / (γ + root), which does not cancel where γ is large.
    const across = gamma + root.re;
    const factor = (delta * u) / (across * across + root.im * root.im);
    sum.re += factor * (2 * beta * root.im - u * across);
    sum.im += factor * (2 * beta * across + u * root.im) + u * mu;
    if (lambda === NIG_LAMBDA || u === 0) return;
    sum.re += besselRe(Math.abs(u));
    sum.im += Math.sign(u) * besselIm(Math.abs(u));
  };
}

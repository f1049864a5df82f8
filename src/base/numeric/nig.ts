import { scaledBesselK1 } from "./bessel-k1.js";
import { type Box, minimise, touchesBound } from "./optimise.js";

/** The normal inverse Gaussian distribution: tail weight α, skew |β| < α, scale δ and location μ. */
export interface Nig {
  alpha: number;
  beta: number;
  delta: number;
  mu: number;
}

export interface NigFit {
  alpha: number;
  beta: number;
  converged: boolean;
  /** The fit ended on one of `NIG_FIT_LIMITS`: mostly the largest α, since the values look normal. */
  capped: boolean;
}

/** At α = 50 a symmetric NIG has an excess kurtosis of 0.0012, which no sample tells from the normal's. */
export const NIG_FIT_LIMITS = { minAlpha: 0.05, maxAlpha: 50, maxSkew: 0.95 };

/** γ = √(α² − β²), accurate also where |β| is close to α. */
export function gammaOf({ alpha, beta }: Pick<Nig, "alpha" | "beta">): number {
  return Math.sqrt((alpha - beta) * (alpha + beta));
}

/** The NIG of this shape with mean 0 and variance 1. */
export function standardNig(alpha: number, beta: number): Nig {
  const gamma = gammaOf({ alpha, beta });
  const delta = gamma ** 3 / alpha ** 2;
  return { alpha, beta, delta, mu: (-delta * beta) / gamma };
}

/** δγ + βd − αs, for d = x − μ and s = √(δ² + d²), in a form in which its large terms do not cancel. */
export function hyperbolicExponent(d: number, s: number, { alpha, beta, delta }: Nig, gamma: number): number {
  if (beta * d <= 0) return -((alpha * d - beta * s) ** 2) / (alpha * s - beta * d + delta * gamma);
  const across = ((gamma * d - beta * delta) * (gamma * d + beta * delta)) / (alpha * d + beta * s);
  const along = ((alpha * delta) ** 2 + (gamma * d) ** 2) / (alpha * s + beta * d);
  return -(across * across) / (along + delta * gamma);
}

export function nigLogDensity(x: number, nig: Nig): number {
  const { alpha, delta } = nig;
  const d = x - nig.mu;
  const s = Math.sqrt(delta * delta + d * d);
  const factor = (alpha * delta * scaledBesselK1(alpha * s)) / (Math.PI * s);
  return Math.log(factor) + hyperbolicExponent(d, s, nig, gammaOf(nig));
}

/** The search runs over log α and artanh(β/α). */
const SHAPE_BOX: Box = {
  lower: [Math.log(NIG_FIT_LIMITS.minAlpha), -Math.atanh(NIG_FIT_LIMITS.maxSkew)],
  upper: [Math.log(NIG_FIT_LIMITS.maxAlpha), Math.atanh(NIG_FIT_LIMITS.maxSkew)],
};

function nigAt([logAlpha, skew]: number[]): Nig {
  const alpha = Math.exp(logAlpha);
  return standardNig(alpha, alpha * Math.tanh(skew));
}

/** The α of the symmetric NIG with the values' kurtosis, kept where the likelihood still has a slope. */
function startingAlpha(values: ArrayLike<number>): number {
  let fourth = 0;
  for (let i = 0; i < values.length; i++) fourth += values[i] ** 4;
  return Math.max(0.5, Math.sqrt(3 / Math.max(fourth / values.length - 3, 0.2)));
}

/** The standardised NIG of largest likelihood. The caller scales `values` to variance 1. */
export function fitStandardNig(values: ArrayLike<number>): NigFit {
  const objective = (point: number[]) => {
    const nig = nigAt(point);
    let sum = 0;
    for (let i = 0; i < values.length; i++) sum -= nigLogDensity(values[i], nig);
    return sum;
  };
  const { point, converged } = minimise(objective, [Math.log(startingAlpha(values)), 0], SHAPE_BOX);
  const { alpha, beta } = nigAt(point);
  return { alpha, beta, converged, capped: touchesBound(point, SHAPE_BOX) };
}

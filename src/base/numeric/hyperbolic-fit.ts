import { type Hyperbolic, hyperbolicLogDensity, MAX_LAMBDA, NIG_LAMBDA, standardHyperbolic } from "./hyperbolic.js";
import { fitStandardNig, gammaOf, NIG_FIT_LIMITS, standardNig } from "./nig.js";
import { type Box, minimise, touchesBound } from "./optimise.js";

export interface HyperbolicFit {
  law: Hyperbolic;
  converged: boolean;
  /** The fit ended on a bound of its shape, mostly because the values look normal. */
  capped: boolean;
}

const { minAlpha, maxAlpha, maxSkew } = NIG_FIT_LIMITS;

/** The search runs over log ζ, artanh(β/α) and λ. A symmetric standardised NIG has ζ = α². */
const BOX: Box = {
  lower: [2 * Math.log(minAlpha), -Math.atanh(maxSkew), -MAX_LAMBDA],
  upper: [2 * Math.log(maxAlpha), Math.atanh(maxSkew), MAX_LAMBDA],
};

/** λ and ζ trade off along a ridge, on which gains smaller than this in the log-likelihood mean nothing. */
const TOLERANCE = 1e-3;

/** The standardised generalised hyperbolic law of largest likelihood. The caller scales `values` to variance 1. */
export function fitStandardHyperbolic(values: ArrayLike<number>, lambda: number | "free"): HyperbolicFit {
  const { alpha, beta, ...outcome } = fitStandardNig(values);
  const nig = standardNig(alpha, beta);
  if (lambda === NIG_LAMBDA) return { law: { lambda, ...nig }, ...outcome };

  const lawAt = ([logZeta, skew, free]: number[]) =>
    standardHyperbolic(lambda === "free" ? free : lambda, Math.exp(logZeta), Math.tanh(skew));
  const objective = (point: number[]) => {
    const logDensity = hyperbolicLogDensity(lawAt(point));
    let sum = 0;
    for (let i = 0; i < values.length; i++) sum -= logDensity(values[i]);
    return sum;
  };
  const start = [Math.log(nig.delta * gammaOf(nig)), Math.atanh(beta / alpha)];
  if (lambda === "free") start.push(NIG_LAMBDA);
  const { point, converged } = minimise(objective, start, BOX, TOLERANCE);
  return { law: lawAt(point), converged, capped: touchesBound(point, BOX) };
}

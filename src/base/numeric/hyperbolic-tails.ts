import { type Hyperbolic, hyperbolicLogDensity } from "./hyperbolic.js";
import { gammaOf } from "./nig.js";

/** The eight-point Gauss–Legendre rule on [−1, 1]: each positive node with its weight. */
const RULE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];

/**
 * P(X ≤ x) and P(X > x), each accurate to its own size. With x = μ + δ sinh t, the density falls like
 * exp(−ζ cosh(t − t₀)), so panels that follow that scale integrate the tail in a few dozen steps.
 */
export function hyperbolicTails(law: Hyperbolic, x: number): { lower: number; upper: number } {
  const { lambda, beta, delta, mu } = law;
  const gamma = gammaOf(law);
  const zeta = delta * gamma;
  const centre = Math.asinh(beta / gamma);
  const logDensity = hyperbolicLogDensity(law);
  const integrand = (t: number) => Math.exp(logDensity(mu + delta * Math.sinh(t))) * delta * Math.cosh(t);

  let edge = Math.asinh((x - mu) / delta);
  const outward = edge < centre ? -1 : 1;
  let tail = 0;
  for (let panel = 1; panel > 1e-17 * tail; ) {
    const half = outward / (3 + Math.abs(lambda) + Math.sqrt(zeta) + zeta * Math.sinh(Math.abs(edge - centre)));
    const middle = edge + half;
    panel = 0;
    for (const [node, weight] of RULE) {
      panel += Math.abs(half) * weight * (integrand(middle - half * node) + integrand(middle + half * node));
    }
    tail += panel;
    edge = middle + half;
  }
  return outward < 0 ? { lower: tail, upper: 1 - tail } : { lower: 1 - tail, upper: tail };
}

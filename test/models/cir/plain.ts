// The model as a textbook has it, sharing no arithmetic with the product, and a search that uses no derivative.

import { logGamma } from "../../../src/base/numeric/gamma.js";
import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { PathSampler } from "../../../src/models/cir/path.js";
import { stepLawOf } from "../../../src/models/cir/settings.js";

export function samplePath(parameters, transitions, replication = 0) {
  const rates = new Float64Array(transitions + 1);
  const law = stepLawOf(parameters, parameters.dt ?? 1 / 250);
  new PathSampler(law, keyFromSeed("critval")).fill(rates, replication, parameters.r0);
  return rates;
}

/** The Poisson mixture of gamma densities, summed outwards from its largest term. */
function logDensity(u, v, shape) {
  const top = Math.max(1, Math.round(0.5 * (Math.sqrt((shape - 1) ** 2 + 4 * u * v) - shape - 1)));
  let sum = 1;
  for (let j = top + 1, term = 1; term > 1e-17 * sum; j++) sum += term *= (u * v) / (j * (shape + j - 1));
  for (let j = top, term = 1; j > 0 && term > 1e-17 * sum; j--) sum += term *= (j * (shape + j - 1)) / (u * v);
  const logTop = top * Math.log(u) + (shape + top - 1) * Math.log(v) - logGamma(top + 1) - logGamma(shape + top);
  return logTop + Math.log(sum) - u - v;
}

export function plainLogLikelihood(rates, { c, pull, shape }) {
  let sum = 0;
  for (let t = 1; t < rates.length; t++) sum += logDensity(c * (1 - pull) * rates[t - 1], c * rates[t], shape);
  return sum + (rates.length - 1) * Math.log(c);
}

function nelderMead(cost, start, size) {
  const vertex = (point) => ({ point, cost: cost(point) });
  const toward = (from, to, share) => vertex(from.map((x, i) => x + share * (to[i] - x)));
  let simplex = [start, ...start.map((_, axis) => start.map((x, i) => x + (i === axis ? size : 0)))].map(vertex);
  for (let round = 0; round < 2000; round++) {
    const [best, second, third, worst] = simplex.sort((one, other) => one.cost - other.cost);
    if (worst.cost - best.cost < 1e-8) break;
    const centre = start.map((_, i) => (best.point[i] + second.point[i] + third.point[i]) / 3);
    let next = toward(centre, worst.point, -1);
    if (next.cost < best.cost) next = [next, toward(centre, worst.point, -2)].sort((a, b) => a.cost - b.cost)[0];
    else if (next.cost >= third.cost) next = toward(centre, worst.point, 0.5);
    simplex =
      next.cost < worst.cost ? [best, second, third, next] : simplex.map(({ point }) => toward(best.point, point, 0.5));
  }
  return simplex[0];
}

/** The maximum over all three parameters, from several starts, with c at most `maxC`. */
export function plainMaximum(rates, maxC = Number.POSITIVE_INFINITY) {
  const meanRate = rates.reduce((sum, rate) => sum + rate) / rates.length;
  // Folding at each bound keeps the search free of walls.
  const logMaxC = Math.log(Math.min(maxC, 1e9 / meanRate));
  const cost = ([logC, phi, share]) => {
    const c = Math.exp(logMaxC - Math.abs(logMaxC - logC));
    const law = { c, pull: 1 - 1e-6 - Math.abs(phi), shape: Math.abs(share + 1 - phi) * c * meanRate };
    return -plainLogLikelihood(rates, law) || Number.POSITIVE_INFINITY;
  };
  const squares = rates.slice(1).reduce((sum, rate, t) => sum + (Math.sqrt(rate) - Math.sqrt(rates[t])) ** 2, 0);
  const logC = Math.min(Math.log(rates.length / (2 * squares)), logMaxC);
  const maximise = (phi) => nelderMead(cost, nelderMead(cost, [logC, phi, 0], 0.1).point, 0.01).cost;
  return -Math.min(...[0.9, 0.2].map(maximise));
}

/** T_k from fits at every split. `maxC` gives a segment's limit on c. */
export function plainStatistic(rates, lengths, k, maxC = (_segment) => Number.POSITIVE_INFINITY) {
  const used = rates.subarray(-lengths[k + 1] - 1);
  const maximum = (segment) => plainMaximum(segment, maxC(segment));
  let best = Number.NEGATIVE_INFINITY;
  for (let n = lengths[k - 1]; n < lengths[k]; n++) {
    best = Math.max(best, maximum(used.subarray(-n - 1)) + maximum(used.subarray(0, -n)));
  }
  return best - maximum(used);
}

import { rootMeanSquare } from "../../../base/numeric/columns.js";
import { type Box, differentiate, minimise, solvePositive } from "../../../base/numeric/optimise.js";
import { PERSISTENCE_BOX, type Persistence, persistenceAt, pointOf } from "./persistence.js";

/** σ²(t + 1) = ω + α x²(t) + β σ²(t), from σ²(0) = `first`. */
export interface Garch extends Persistence {
  omega: number;
  first: number;
}

/** The third coordinate is log ω, for returns of mean square 1. */
const BOX: Box = { lower: [...PERSISTENCE_BOX.lower, -16], upper: [...PERSISTENCE_BOX.upper, 1] };

/** One crash can give the likelihood a maximum of long memory and another of short, so both are tried. */
const STARTS: Persistence[] = [
  { alpha: 0.04, beta: 0.94 },
  { alpha: 0.2, beta: 0.5 },
];

/** The variance of every return, and of the one after the last. */
export function garchVariances({ omega, alpha, beta, first }: Garch, returns: Float64Array): Float64Array {
  const variances = new Float64Array(returns.length + 1).fill(first);
  for (let t = 0; t < returns.length; t++) variances[t + 1] = omega + alpha * returns[t] ** 2 + beta * variances[t];
  return variances;
}

/** Minus the normal log-likelihood, less its constant, of returns with mean square 1. */
function deviance(returns: Float64Array, omega: number, { alpha, beta }: Persistence): number {
  let [sum, product, variance] = [0, 1, 1];
  for (let t = 0; t < returns.length; t++) {
    const square = returns[t] * returns[t];
    sum += square / variance;
    product *= variance;
    variance = omega + alpha * square + beta * variance;
    // One logarithm serves a run of variances.
    if (t % 16 < 15) continue;
    sum += Math.log(product);
    product = 1;
  }
  return (sum + Math.log(product)) / 2;
}

/** GARCH(1,1) with mean zero, by normal maximum likelihood. */
export function fitGarch(returns: Float64Array): Garch & { converged: boolean } {
  const scale = rootMeanSquare(returns);
  const scaled = returns.map((value) => value / scale);
  const objective = (point: number[]) => deviance(scaled, Math.exp(point[2]), persistenceAt(point));
  const { point, converged } = STARTS.map((start) =>
    minimise(objective, [...pointOf(start), Math.log(1 - start.alpha - start.beta)], BOX),
  ).reduce((best, other) => (other.value < best.value ? other : best));
  return { omega: Math.exp(point[2]) * scale ** 2, ...persistenceAt(point), first: scale ** 2, converged };
}

/** Of ω, α and β, from the observed information. Undefined where that is not positive definite, as on a bound. */
export function garchStandardErrors(fit: Garch, returns: Float64Array): number[] | undefined {
  const scaled = returns.map((value) => value / Math.sqrt(fit.first));
  const objective = ([omega, alpha, beta]: number[]) => deviance(scaled, omega, { alpha, beta });
  const point = [fit.omega / fit.first, fit.alpha, fit.beta];
  const { hessian } = differentiate(objective, point, objective(point), 1e-5);
  const errors = [fit.first, 1, 1].map((unit, i, axes) => {
    const column = solvePositive(
      hessian,
      axes.map((_, j) => Number(i === j)),
    );
    return column ? unit * Math.sqrt(column[i]) : Number.NaN;
  });
  return errors.every(Number.isFinite) ? errors : undefined;
}

import { type Columns, secondMoments } from "../../../base/numeric/columns.js";
import { minimise } from "../../../base/numeric/optimise.js";
import { PERSISTENCE_BOX, type Persistence, persistenceAt, pointOf } from "./persistence.js";

/** A product of pivots is moved into the logarithm here, well before it would underflow. */
const MIN_PRODUCT = 1e-200;

/** Engle's (2002) recursion Q(t + 1) = (1 − α − β) Q̄ + α z zᵀ + β Q(t), whose rescaled Q is the correlation. */
export class CorrelationFilter {
  /** The index of the residual that Q forecasts. */
  day = 0;
  private readonly size: number;
  /** Lower triangles, row after row. */
  private readonly target: Float64Array;
  private readonly q: Float64Array;
  private readonly factor: Float64Array;
  private readonly solved: Float64Array;

  constructor(
    private readonly residuals: Columns,
    target: number[][],
    private readonly persistence: Persistence,
  ) {
    this.size = residuals.length;
    this.target = Float64Array.from(target.flatMap((row, i) => row.slice(0, i + 1)));
    this.q = this.target.slice();
    this.factor = this.target.slice();
    this.solved = new Float64Array(this.size);
  }

  advance(): void {
    const { q, target, residuals, day } = this;
    const { alpha, beta } = this.persistence;
    const rest = 1 - alpha - beta;
    for (let i = 0, at = 0; i < this.size; i++) {
      const shock = alpha * residuals[i][day];
      for (let j = 0; j <= i; j++, at++) q[at] = rest * target[at] + shock * residuals[j][day] + beta * q[at];
    }
    this.day++;
  }

  correlation(): number[][] {
    const entry = (i: number, j: number) => this.q[(Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j)];
    const spreads = this.residuals.map((_, i) => Math.sqrt(entry(i, i)));
    return spreads.map((own, i) => spreads.map((other, j) => entry(i, j) / (own * other)));
  }

  /** log det R + zᵀ R⁻¹ z for this day's residuals, by a Cholesky factor whose diagonal holds reciprocals. */
  deviance(): number {
    const { q, factor, solved } = this;
    let [determinant, deviance] = [1, 0];
    for (let i = 0, row = 0; i < this.size; row += ++i) {
      let pivot = q[row + i];
      let rest = this.residuals[i][this.day] * Math.sqrt(pivot);
      for (let j = 0, other = 0; j < i; other += ++j) {
        let sum = q[row + j];
        for (let k = 0; k < j; k++) sum -= factor[row + k] * factor[other + k];
        sum *= factor[other + j];
        factor[row + j] = sum;
        pivot -= sum * sum;
        rest -= sum * solved[j];
      }
      factor[row + i] = 1 / Math.sqrt(pivot);
      solved[i] = rest * factor[row + i];
      deviance += solved[i] * solved[i];
      determinant *= pivot / q[row + i];
      if (determinant > MIN_PRODUCT) continue;
      deviance += Math.log(determinant);
      determinant = 1;
    }
    return deviance + Math.log(determinant);
  }
}

/** The search starts from the best of these, since the likelihood is flat wherever α is near 0. */
const STARTS: Persistence[] = [
  { alpha: 0.003, beta: 0.99 },
  { alpha: 0.015, beta: 0.97 },
  { alpha: 0.06, beta: 0.9 },
  { alpha: 0.01, beta: 0.6 },
];

/** The second step of DCC: α and β by the full normal likelihood of the residuals, with Q̄ their mean of z zᵀ. */
export function fitCorrelation(residuals: Columns): Persistence & { target: number[][]; converged: boolean } {
  const target = secondMoments(residuals);
  if (residuals.length === 1) return { alpha: 0, beta: 0, target, converged: true };
  const objective = (point: number[]) => {
    const filter = new CorrelationFilter(residuals, target, persistenceAt(point));
    let sum = 0;
    for (; filter.day < residuals[0].length; filter.advance()) sum += filter.deviance() / 2;
    return Number.isFinite(sum) ? sum : Number.POSITIVE_INFINITY;
  };
  const values = STARTS.map(pointOf).map(objective);
  const start = pointOf(STARTS[values.indexOf(Math.min(...values))]);
  const { point, converged } = minimise(objective, start, PERSISTENCE_BOX, 1e-3);
  return { ...persistenceAt(point), target, converged };
}

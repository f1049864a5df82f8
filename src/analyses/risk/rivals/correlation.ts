import type { Columns } from "../../../base/numeric/columns.js";
import { type Extremum, minimise } from "../../../base/numeric/optimise.js";
import type { RunControl } from "../../../base/progress.js";
import { pacer, secondMomentsPaced } from "../paced.js";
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

/** About the multiplications between two looks at the signal. */
const WORK_PER_PAUSE = 1e7;

/**
 * `minimise` for an objective that must be awaited. The search is run again on the values known so far, and the first
 * point that it asks for beyond them is the next to be evaluated. That costs nothing beside one evaluation.
 */
async function minimiseAwaiting(objective: (point: number[]) => Promise<number>, start: number[]): Promise<Extremum> {
  for (const values: number[] = []; ; ) {
    const asked: number[][] = [];
    const minimum = minimise((point) => values[asked.push(point) - 1] ?? Number.NaN, start, PERSISTENCE_BOX, 1e-3);
    if (asked.length === values.length) return minimum;
    values.push(await objective(asked[values.length]));
  }
}

/** The second step of DCC: α and β by the full normal likelihood of the residuals, with Q̄ their mean of z zᵀ. */
export async function fitCorrelation(
  residuals: Columns,
  control: RunControl,
): Promise<Persistence & { target: number[][]; converged: boolean }> {
  const target = await secondMomentsPaced(residuals, control);
  if (residuals.length === 1) return { alpha: 0, beta: 0, target, converged: true };
  const [days, stride] = [residuals[0].length, Math.ceil(WORK_PER_PAUSE / residuals.length ** 3)];
  let passes = 0;
  const objective = async (point: number[]) => {
    const pace = pacer(`days of DCC's pass ${++passes}`, days, control);
    const filter = new CorrelationFilter(residuals, target, persistenceAt(point));
    let sum = 0;
    while (filter.day < days) {
      for (const end = Math.min(filter.day + stride, days); filter.day < end; filter.advance())
        sum += filter.deviance() / 2;
      await pace(filter.day);
    }
    return Number.isFinite(sum) ? sum : Number.POSITIVE_INFINITY;
  };
  const values: number[] = [];
  for (const start of STARTS) values.push(await objective(pointOf(start)));
  const { point, converged } = await minimiseAwaiting(objective, pointOf(STARTS[values.indexOf(Math.min(...values))]));
  return { ...persistenceAt(point), target, converged };
}

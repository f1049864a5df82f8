import { dot } from "../../../base/numeric/columns.js";

/** An objective at one point. `gradient` and `step` are in one set of coordinates, which changes little nearby. */
export interface Evaluation {
  value: number;
  gradient: number[];
  /** FastICA's own fixed-point step. */
  step: number[];
}

export interface Objective<Point> {
  /** Lets signals through, since a search can be long. */
  evaluate(point: Point): Promise<Evaluation>;
  move(point: Point, step: number[]): Point;
}

/** In radians. */
const TOLERANCE = 1e-6;
const MAX_ANGLE = 0.5;
const MAX_ITERATIONS = 2000;

function maxNorm(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/**
 * FastICA's iteration, with each step scaled by the secant rule and halved until the objective rises. The fixed
 * points are the same, but the plain iteration can cycle for ever on returns, which no mixing model fits exactly.
 */
export async function maximise<Point>(
  { evaluate, move }: Objective<Point>,
  start: Point,
): Promise<{ point: Point; converged: boolean }> {
  let [point, current, stepSize] = [start, await evaluate(start), 1];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const length = maxNorm(current.step);
    stepSize = Math.min(stepSize, MAX_ANGLE / length);
    if (!(length > TOLERANCE && stepSize * length > TOLERANCE / 100)) return { point, converged: true };
    const candidate = move(
      point,
      current.step.map((angle) => stepSize * angle),
    );
    const trial = await evaluate(candidate);
    if (trial.value > current.value) {
      const before = dot(current.gradient, current.step);
      const fall = before - dot(trial.gradient, current.step);
      stepSize *= fall > before / 10 ? before / fall : 10;
      [point, current] = [candidate, trial];
    } else stepSize /= 2;
  }
  return { point, converged: false };
}

import { dot } from "../../../base/numeric/columns.js";
import { pauser } from "../../../base/pause.js";

/** An objective at one point. `gradient` and `step` are in one set of coordinates, which changes little nearby. */
export interface Slope {
  value: number;
  gradient: number[];
  /** FastICA's own fixed-point step. */
  step: number[];
}

export interface Landscape<Point> {
  survey(point: Point): Slope;
  move(point: Point, step: number[]): Point;
}

/** In radians. */
const SETTLED = 1e-6;
const MAX_TURN = 0.5;
const MAX_ITERATIONS = 2000;

function largest(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/**
 * FastICA's iteration, with each step stretched by the secant rule and halved until the objective rises. The fixed
 * points are the same, but the plain iteration can cycle for ever on returns, which no mixing model fits exactly.
 */
export async function maximise<Point>(
  { survey, move }: Landscape<Point>,
  start: Point,
  signal?: AbortSignal,
): Promise<{ point: Point; converged: boolean }> {
  const pause = pauser(signal);
  let [point, here, stretch] = [start, survey(start), 1];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    await pause();
    const length = largest(here.step);
    stretch = Math.min(stretch, MAX_TURN / length);
    if (!(length > SETTLED && stretch * length > SETTLED / 100)) return { point, converged: true };
    const tried = move(
      point,
      here.step.map((turn) => stretch * turn),
    );
    const there = survey(tried);
    if (there.value > here.value) {
      const before = dot(here.gradient, here.step);
      const fall = before - dot(there.gradient, here.step);
      stretch *= fall > before / 10 ? before / fall : 10;
      [point, here] = [tried, there];
    } else stretch /= 2;
  }
  return { point, converged: false };
}

// Newton's method within a box, for smooth likelihoods in a few parameters that are all of order one.

export type Objective = (point: number[]) => number;

export interface Box {
  lower: number[];
  upper: number[];
}

export interface Extremum {
  point: number[];
  value: number;
  converged: boolean;
}

export const DIFFERENCE = 1e-4;
const MAX_STEP = 1.5;
const MAX_ITERATIONS = 100;
const MAX_HALVINGS = 30;

/** Gradient and Hessian by central differences. `objective` is called up to `step` outside any box. */
export function differentiate(objective: Objective, point: number[], value: number, step = DIFFERENCE) {
  const at = (by: number, ...axes: number[]) => objective(point.map((x, i) => (axes.includes(i) ? x + by : x)));
  const up = point.map((_, i) => at(step, i));
  const down = point.map((_, i) => at(-step, i));
  const bend = point.map((_, i) => up[i] + down[i] - 2 * value);
  const hessian = point.map(() => point.map(() => 0));
  for (let i = 0; i < point.length; i++) {
    hessian[i][i] = bend[i] / step ** 2;
    for (let j = 0; j < i; j++) {
      const diagonalBend = at(step, i, j) + at(-step, i, j) - 2 * value;
      hessian[i][j] = (diagonalBend - bend[i] - bend[j]) / (2 * step ** 2);
      hessian[j][i] = hessian[i][j];
    }
  }
  return { gradient: up.map((_, i) => (up[i] - down[i]) / (2 * step)), hessian };
}

/** Solves (matrix + ridge · I) x = right by elimination, or gives undefined where that is not positive definite. */
export function solvePositive(matrix: number[][], right: number[], ridge = 0): number[] | undefined {
  const size = right.length;
  const rows = matrix.map((row, i) => [...row.map((entry, j) => (i === j ? entry + ridge : entry)), right[i]]);
  for (let i = 0; i < size; i++) {
    if (!(rows[i][i] > 0)) return undefined;
    for (let j = 0; j < size; j++) {
      const factor = rows[j][i] / rows[i][i];
      if (j !== i) rows[j] = rows[j].map((entry, k) => entry - factor * rows[i][k]);
    }
  }
  return rows.map((row, i) => row[size] / row[i]);
}

/** The Newton step over the coordinates that no bound holds, bent towards the gradient until it is short and downhill. */
function newtonStep(point: number[], gradient: number[], hessian: number[][], box: Box): number[] | undefined {
  const held = (i: number) => (gradient[i] > 0 ? point[i] <= box.lower[i] : point[i] >= box.upper[i]);
  const matrix = hessian.map((row, i) => row.map((entry, j) => (held(i) || held(j) ? Number(i === j) : entry)));
  const right = gradient.map((slope, i) => (held(i) ? 0 : -slope));
  for (let ridge = 0; ridge < 1e30; ridge = Math.max(3 * ridge, 1e-8)) {
    const step = solvePositive(matrix, right, ridge);
    if (step && Math.hypot(...step) <= MAX_STEP) return step;
  }
  return undefined;
}

export function clamp(point: number[], { lower, upper }: Box): number[] {
  return point.map((x, i) => Math.min(upper[i], Math.max(lower[i], x)));
}

function descend(objective: Objective, from: number[], value: number, step: number[], box: Box) {
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const moved = from.map((x, i) => x + step[i] / 2 ** halvings);
    const point = clamp(moved, box);
    const reached = objective(point);
    if (reached < value) return { point, value: reached };
  }
  return undefined;
}

/** Stops once a step promises to lower the objective by less than `tolerance`. */
export function minimise(objective: Objective, start: number[], box: Box, tolerance = 1e-5): Extremum {
  const first = clamp(start, box);
  let best = { point: first, value: objective(first) };
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const { gradient, hessian } = differentiate(objective, best.point, best.value);
    const step = newtonStep(best.point, gradient, hessian, box);
    if (!step) break;
    const promised = -step.reduce((sum, length, i) => sum + length * gradient[i], 0) / 2;
    if (promised < tolerance) return { ...best, converged: true };
    const next = descend(objective, best.point, best.value, step, box);
    if (!next) break;
    best = next;
  }
  return { ...best, converged: false };
}

export function touchesBound(point: number[], { lower, upper }: Box): boolean {
  return point.some((x, i) => x <= lower[i] || x >= upper[i]);
}

const NODES = 16;
const ANGLES = Array.from({ length: NODES }, (_, node) => (Math.PI * (node + 0.5)) / NODES);
const COSINES = ANGLES.map((_, degree) => ANGLES.map((angle) => Math.cos(degree * angle)));

function chebyshevCoefficients(exact: (x: number) => number, piece: number): Float64Array {
  const values = ANGLES.map((angle) => exact(Math.exp(piece + (1 + Math.cos(angle)) / 2)));
  return Float64Array.from(
    COSINES,
    (row) => (2 / NODES) * row.reduce((sum, weight, at) => sum + weight * values[at], 0),
  );
}

/**
 * A fast stand-in for a costly function of x > 0: a Chebyshev interpolant on each unit interval of log x, made when
 * first needed. It is good to about 1e-13 for a function that is analytic in the right half-plane.
 */
export function tabulateOverLog(exact: (x: number) => number): (x: number) => number {
  const pieces = new Map<number, Float64Array>();
  return (x) => {
    const log = Math.log(x);
    const piece = Math.floor(log);
    let coefficients = pieces.get(piece);
    if (!coefficients) {
      coefficients = chebyshevCoefficients(exact, piece);
      pieces.set(piece, coefficients);
    }
    const t = 2 * (log - piece) - 1;
    let next = 0;
    let afterNext = 0;
    for (let degree = NODES - 1; degree > 0; degree--) {
      const current = coefficients[degree] + 2 * t * next - afterNext;
      afterNext = next;
      next = current;
    }
    return coefficients[0] / 2 + t * next - afterNext;
  };
}

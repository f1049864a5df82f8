// The Hessian as it would be with independent components: a 2×2 block for each pair of them.
import { allocate, dimension, entry, matrixBytes, rowBytes } from "./matrix";

/** The inverse takes m[i][j] to own[i][j] · m[i][j] + partner[i][j] · m[j][i]. */
let own: usize = 0;
let partner: usize = 0;
let transposed: usize = 0;

export function allocatePreconditioner(): void {
  own = allocate(dimension);
  partner = allocate(dimension);
  transposed = allocate(dimension);
}

/** Inverts the blocks for `count` observations, after lifting their eigenvalues to `least` per observation. */
export function invertBlocks<T>(curvature: usize, count: f64, least: f64): void {
  for (let i: usize = 0; i < dimension; i++) {
    store<T>(entry<T>(own, i, i), (1 / ((load<T>(entry<T>(curvature, i, i)) as f64) + count)) as T);
    for (let j: usize = 0; j < i; j++) {
      const a = load<T>(entry<T>(curvature, i, j)) as f64;
      const b = load<T>(entry<T>(curvature, j, i)) as f64;
      const gap = Math.sqrt((a - b) * (a - b) + 4 * count * count);
      const smaller = 0.5 * (a + b - gap);
      const lifted = max(smaller, least * count);
      const inverse = 1 / (lifted * (lifted + gap));
      store<T>(entry<T>(own, i, j), ((b + lifted - smaller) * inverse) as T);
      store<T>(entry<T>(own, j, i), ((a + lifted - smaller) * inverse) as T);
      store<T>(entry<T>(partner, i, j), (-count * inverse) as T);
      store<T>(entry<T>(partner, j, i), (-count * inverse) as T);
    }
  }
}

export function precondition<T>(out: usize, matrix: usize): void {
  const width = rowBytes;
  const filled = dimension * sizeof<T>();
  for (let row = matrix, column = transposed, end = matrix + matrixBytes; row < end; row += width) {
    for (let from = row, to = column; from < row + filled; from += sizeof<T>(), to += width) {
      store<T>(to, load<T>(from));
    }
    column += sizeof<T>();
  }
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) {
    const direct = v128.mul<T>(v128.load(own + at), v128.load(matrix + at));
    v128.store(out + at, v128.add<T>(direct, v128.mul<T>(v128.load(partner + at), v128.load(transposed + at))));
  }
}

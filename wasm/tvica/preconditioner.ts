// The Hessian as it would be with independent components: a 2×2 block for each pair of them.
import { addProduct, allocate, dimension, entry, matrixBytes, splat, transpose } from "./matrix";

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
  transpose<T>(transposed, curvature);
  const counts = splat<T>(count);
  const squares = v128.mul<T>(counts, counts);
  const floor = splat<T>(least * count);
  const half = splat<T>(0.5);
  const one = v128.add<T>(half, half);
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) {
    const a = v128.load(curvature + at);
    const b = v128.load(transposed + at);
    const spread = v128.mul<T>(half, v128.sub<T>(a, b));
    const radius = v128.sqrt<T>(addProduct<T>(squares, spread, spread));
    // From the determinant, since a + b − gap would cancel.
    const smaller = v128.div<T>(
      v128.sub<T>(v128.mul<T>(a, b), squares),
      addProduct<T>(radius, half, v128.add<T>(a, b)),
    );
    const lifted = v128.pmax<T>(smaller, floor);
    const inverse = v128.div<T>(one, v128.mul<T>(lifted, v128.add<T>(lifted, v128.add<T>(radius, radius))));
    v128.store(own + at, v128.mul<T>(v128.add<T>(b, v128.sub<T>(lifted, smaller)), inverse));
    v128.store(partner + at, v128.neg<T>(v128.mul<T>(counts, inverse)));
  }
  for (let i: usize = 0; i < dimension; i++) {
    store<T>(entry<T>(own, i, i), (1 / ((load<T>(entry<T>(curvature, i, i)) as f64) + count)) as T);
    store<T>(entry<T>(partner, i, i), 0 as T);
  }
}

export function precondition<T>(out: usize, matrix: usize): void {
  const mirror = transposed;
  const direct = own;
  const crossed = partner;
  transpose<T>(mirror, matrix);
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) {
    const part = v128.mul<T>(v128.load(direct + at), v128.load(matrix + at));
    v128.store(out + at, addProduct<T>(part, v128.load(crossed + at), v128.load(mirror + at)));
  }
}

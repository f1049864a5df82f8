// A relative move E takes W to W U L. U holds E's upper triangle with exp e on the diagonal, and L its lower
// triangle with ones. To first order that is W (I + E), but it is always invertible and log |det| rises by E's trace.
import { allocate, dimension, entry, matrixBytes, multiply } from "./matrix";

let upperMask: usize = 0;
let upper: usize = 0;
let lower: usize = 0;
let halfway: usize = 0;

export function allocateMove<T>(): void {
  upperMask = allocate(dimension);
  upper = allocate(dimension);
  lower = allocate(dimension);
  halfway = allocate(dimension);
  for (let i: usize = 0; i < dimension; i++) {
    memory.fill(entry<T>(upperMask, i, i), 0xff, (dimension - i) * sizeof<T>());
  }
}

/** exp e. In single precision a short series serves, since no step is long. */
function growth<T>(e: f64): f64 {
  if (sizeof<T>() === 8) return Math.exp(e);
  const tail = 1.0 / 24 + e * (1.0 / 120 + e * (1.0 / 720 + e * (1.0 / 5040)));
  return 1 + e * (1 + e * (0.5 + e * (1.0 / 6 + e * tail)));
}

/** Makes the move `length` · `direction`, and returns the rise in log |det|. */
export function move<T>(out: usize, unmixing: usize, length: f64, direction: usize): f64 {
  const lengths = v128.splat<T>(length as T);
  for (let at: usize = 0, bytes = matrixBytes; at < bytes; at += 16) {
    const step = v128.mul<T>(lengths, v128.load(direction + at));
    const mask = v128.load(upperMask + at);
    v128.store(upper + at, v128.and(step, mask));
    v128.store(lower + at, v128.andnot(step, mask));
  }
  let trace: f64 = 0;
  for (let i: usize = 0; i < dimension; i++) {
    const step = load<T>(entry<T>(upper, i, i)) as f64;
    trace += step;
    store<T>(entry<T>(upper, i, i), growth<T>(step) as T);
    store<T>(entry<T>(lower, i, i), 1 as T);
  }
  multiply<T>(halfway, unmixing, dimension, upper);
  multiply<T>(out, halfway, dimension, lower);
  return trace;
}

// Normal errors with at most an intercept: two sums, which stay in registers and need only single precision.
import { one } from "./cost";
import { cellOf, plan, rung } from "./plan";

/** 1/n. */
let reciprocals: usize;
/** Σe and Σ(e² − 1) between one rung and the next. Less its mean, a sum stays small and so exact. */
let blocks: usize;

export function allocateMoments(): void {
  reciprocals = heap.alloc(4 * (plan.length + 1));
  for (let n = 1; n <= plan.length; n++) store<f32>(reciprocals + 4 * n, 1 / f32(n));
  blocks = heap.alloc(32 * (plan.steps + 2));
}

function excessOf(error: v128): v128 {
  return f32x4.sub(f32x4.mul(error, error), one());
}

/** `centred` is all ones with an intercept, and zero without. */
function varianceOf(sum: v128, excess: v128, share: v128, centred: v128): v128 {
  const mean = v128.and(f32x4.mul(sum, share), centred);
  return f32x4.add(f32x4.sub(f32x4.mul(excess, share), f32x4.mul(mean, mean)), one());
}

export function fitMoments(): void {
  const newest = plan.shocks + 16 * (plan.length - 1);
  const centred = i32x4.splat(-plan.intercept);
  const shares = reciprocals;
  const recent = plan.recent;
  const older = plan.older;
  let sum = f32x4.splat(0);
  let excess = sum;
  for (let l = 0, n = 0; l <= plan.steps + 1; l++) {
    const sumBefore = sum;
    const excessBefore = excess;
    for (const end = rung(l); n < end; n++) {
      v128.store(recent + 16 * n, inline.always(varianceOf(sum, excess, v128.load32_splat(shares + 4 * n), centred)));
      const error = v128.load(newest - 16 * n);
      sum = f32x4.add(sum, error);
      excess = f32x4.add(excess, inline.always(excessOf(error)));
    }
    v128.store(blocks + 32 * l, f32x4.sub(sum, sumBefore));
    v128.store(blocks + 32 * l, f32x4.sub(excess, excessBefore), 16);
    const share = v128.load32_splat(shares + 4 * n);
    v128.store(cellOf(l, l), varianceOf(sum, excess, share, centred));
    v128.store(cellOf(l, l + 1), v128.and(f32x4.mul(sum, share), centred));
  }
  for (let k = 1; k <= plan.steps; k++) {
    const lastShare = shares + 4 * rung(k + 1);
    sum = v128.load(blocks + 32 * (k + 1));
    excess = v128.load(blocks + 32 * (k + 1), 16);
    for (let n = rung(k) - 1, end = rung(k - 1); n >= end; n--) {
      const error = v128.load(newest - 16 * n);
      sum = f32x4.add(sum, error);
      excess = f32x4.add(excess, inline.always(excessOf(error)));
      v128.store(older + 16 * n, inline.always(varianceOf(sum, excess, v128.load32_splat(lastShare - 4 * n), centred)));
    }
  }
}

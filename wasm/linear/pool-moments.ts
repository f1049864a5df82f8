// A pool with at most an intercept: two sums in registers. A pool's values repeat, so a segment's variance can be a
// tiny part of its mean square, and that takes double precision: two vectors for four replications.
import { cellOf, plan, rung } from "./plan";

/** 1/n. */
let reciprocals: usize;
/** Σe and Σe² of both halves, for each window. */
let blocks: usize;

export function allocatePoolMoments(): void {
  reciprocals = heap.alloc(8 * (plan.length + 1));
  for (let n = 1; n <= plan.length; n++) store<f64>(reciprocals + 8 * n, 1 / f64(n));
  blocks = heap.alloc(64 * (plan.steps + 2));
}

function halfAt(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

function joined(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

/** `centred` is all ones with an intercept, and zero without. */
function meanOf(sum: v128, share: v128, centred: v128): v128 {
  return v128.and(f64x2.mul(sum, share), centred);
}

function varianceOf(sum: v128, squares: v128, share: v128, centred: v128): v128 {
  const mean = inline.always(meanOf(sum, share, centred));
  return f64x2.sub(f64x2.mul(squares, share), f64x2.mul(mean, mean));
}

/**
 * Adds `count` errors from address `from` on, `step` bytes apart, to the `known` ones whose sums are at `sums`. After
 * each it writes their variance, from `to` on and `step` bytes the other way.
 */
function sweep(sums: usize, known: i32, from: usize, to: usize, count: i32, step: isize): void {
  const centred = i32x4.splat(-plan.intercept);
  let lowSum = v128.load(sums);
  let highSum = v128.load(sums, 16);
  let lowSquares = v128.load(sums, 32);
  let highSquares = v128.load(sums, 48);
  for (let at = reciprocals + 8 * known, end = at + 8 * count; at < end; at += 8, from += step, to -= step) {
    const low = inline.always(halfAt(from));
    const high = inline.always(halfAt(from + 8));
    lowSum = f64x2.add(lowSum, low);
    highSum = f64x2.add(highSum, high);
    lowSquares = f64x2.add(lowSquares, f64x2.mul(low, low));
    highSquares = f64x2.add(highSquares, f64x2.mul(high, high));
    const share = v128.load64_splat(at, 8);
    const lowVariance = inline.always(varianceOf(lowSum, lowSquares, share, centred));
    v128.store(to, inline.always(joined(lowVariance, inline.always(varianceOf(highSum, highSquares, share, centred)))));
  }
  v128.store(sums, lowSum);
  v128.store(sums, highSum, 16);
  v128.store(sums, lowSquares, 32);
  v128.store(sums, highSquares, 48);
}

export function fitPoolMoments(): void {
  const newest = plan.shocks + 16 * (plan.length - 1);
  const centred = i32x4.splat(-plan.intercept);
  for (let at = blocks; at < blocks + 64; at += 16) v128.store(at, f64x2.splat(0));
  for (let l = 0, n = 0, sums = blocks; l <= plan.steps + 1; n = rung(l++), sums += 64) {
    for (let at = sums; l > 0 && at < sums + 64; at += 16) v128.store(at, v128.load(at - 64));
    sweep(sums, n, newest - 16 * n, plan.recent + 16 * (n + 1), rung(l) - n, -16);
    const share = v128.load64_splat(reciprocals + 8 * rung(l));
    v128.store(cellOf(l, l), v128.load(plan.recent + 16 * rung(l)));
    v128.store(
      cellOf(l, l + 1),
      joined(meanOf(v128.load(sums), share, centred), meanOf(v128.load(sums, 16), share, centred)),
    );
  }
  // From the oldest block on, so that each difference is of sums that are still the whole windows'.
  for (let k = plan.steps; k >= 1; k--) {
    const sums = blocks + 64 * (k + 1);
    for (let at = sums; at < sums + 64; at += 16) v128.store(at, f64x2.sub(v128.load(at), v128.load(at - 64)));
    const n = rung(k) - 1;
    sweep(sums, rung(k + 1) - rung(k), newest - 16 * n, plan.older + 16 * n, rung(k) - rung(k - 1), 16);
  }
}

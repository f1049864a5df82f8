// Draws of the linear model, four replications at once: shocks, then mean squared residuals, then likelihood ratios.
import { allocateMoments, fitMoments } from "./moments";
import { CELLS, cellOf, plan, rung } from "./plan";
import { allocateRegression, fitRegressions } from "./regression";
import { allocateShocks, drawShocks } from "./shocks";

let momentsSuffice: bool;
let rowBytes: i32;
let rows: usize;
/** The log of each window's fitted variance, and its inverse. */
let fits: usize;

export function setModel(intercept: i32, lags: i32, regressors: i32, poolSize: i32, minVariance: f32): void {
  plan.intercept = intercept;
  plan.lags = lags;
  plan.regressors = regressors;
  plan.poolSize = poolSize;
  plan.minVariance = minVariance;
  momentsSuffice = lags + regressors + poolSize === 0;
}

/** Lays out memory, and returns the address of the law, which the innovations and then the rungs follow. */
export function configure(key0: u32, key1: u32, steps: i32, length: i32, lawSize: i32, maxRows: i32): usize {
  const innovations = plan.poolSize > 0 ? plan.poolSize : CELLS;
  plan.key0 = key0;
  plan.key1 = key1;
  plan.steps = steps;
  plan.length = length;
  plan.stride = (length + 7) & ~7;
  plan.law = heap.alloc(8 * lawSize + 4 * (innovations + steps + 2));
  plan.innovations = plan.law + 8 * lawSize;
  plan.rungs = plan.innovations + 4 * innovations;
  plan.recent = heap.alloc(16 * length);
  plan.older = heap.alloc(16 * length);
  plan.windows = heap.alloc(16 * (steps + 2) * (steps + 3));
  fits = heap.alloc(32 * (steps + 2));
  rowBytes = 8 * (steps + 1) + 2 * steps * (steps + 1);
  rows = heap.alloc(rowBytes * (maxRows + 4));
  allocateShocks();
  if (momentsSuffice) allocateMoments();
  else allocateRegression();
  return plan.law;
}

/** Of positive numbers, through the series of 2 artanh((m − 1)/(m + 1)), which keeps its precision near 1. */
function logarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(s, s);
  let series = f32x4.add(f32x4.mul(square, f32x4.splat(0.2987)), f32x4.splat(0.399776));
  series = f32x4.add(f32x4.mul(square, series), f32x4.splat(0.6666678));
  series = f32x4.add(f32x4.mul(square, series), f32x4.splat(2));
  return f32x4.add(f32x4.mul(s, series), f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(Mathf.LN2)));
}

/** −2L/n at the maximum, less a constant, where the variance is kept above `floor`. */
function costOf(variance: v128, floor: v128, inverseFloor: v128): v128 {
  const shortfall = f32x4.pmin(f32x4.sub(f32x4.mul(variance, inverseFloor), f32x4.splat(1)), f32x4.splat(0));
  return f32x4.add(inline.always(logarithm(f32x4.pmax(variance, floor))), shortfall);
}

function scatter(at: usize, values: v128): void {
  v128.store32_lane(at, values, 0);
  v128.store32_lane(at + rowBytes, values, 1);
  v128.store32_lane(at + 2 * rowBytes, values, 2);
  v128.store32_lane(at + 3 * rowBytes, values, 3);
}

function writeStatistics(row: usize, floor: v128, inverseFloor: v128): void {
  const recent = plan.recent;
  const older = plan.older;
  for (let k = 1; k <= plan.steps; k++) {
    const span = f32x4.splat(f32(rung(k + 1)));
    const pooled = f32x4.mul(span, costOf(v128.load(cellOf(k + 1, k + 1)), floor, inverseFloor));
    let best = pooled;
    let count = f32x4.splat(f32(rung(k - 1)));
    for (let at = 16 * rung(k - 1), end = 16 * rung(k); at < end; at += 16) {
      const ofRecent = inline.always(costOf(v128.load(recent + at), floor, inverseFloor));
      const ofOlder = inline.always(costOf(v128.load(older + at), floor, inverseFloor));
      best = f32x4.pmin(best, f32x4.add(f32x4.mul(count, ofRecent), f32x4.mul(f32x4.sub(span, count), ofOlder)));
      count = f32x4.add(count, f32x4.splat(1));
    }
    scatter(row + 4 * (k - 1), f32x4.mul(f32x4.sub(pooled, best), f32x4.splat(0.5)));
  }
}

function writeLosses(row: usize, floor: v128, inverseFloor: v128): void {
  const one = f32x4.splat(1);
  let loss = row + 4 * (2 * plan.steps + 1);
  for (let l = 0; l <= plan.steps; l++) {
    const cells = cellOf(l, 0);
    const halfLength = f32x4.splat(0.5 * f32(rung(l)));
    const variance = f32x4.pmax(v128.load(cells + 16 * l), floor);
    const own = costOf(v128.load(cells + 16 * l), floor, inverseFloor);
    v128.store(fits + 32 * l, logarithm(variance));
    v128.store(fits + 32 * l, f32x4.div(one, variance), 16);
    const ofTruth = f32x4.sub(v128.load(cells + 16 * (l + 1)), one);
    scatter(row + 4 * (plan.steps + l), f32x4.mul(halfLength, f32x4.sub(ofTruth, own)));
    for (let j = 0; j < l; j++, loss += 4) {
      const misfit = f32x4.sub(f32x4.mul(v128.load(cells + 16 * j), v128.load(fits + 32 * j, 16)), one);
      const excess = f32x4.sub(f32x4.add(misfit, v128.load(fits + 32 * j)), own);
      inline.always(scatter(loss, f32x4.pmin(f32x4.mul(halfLength, excess), f32x4.splat(1e38))));
    }
  }
}

/** Returns the address of the rows. The status column is never written, and stays 0. */
export function simulate(first: u32, count: i32): usize {
  const floor = f32x4.splat(plan.minVariance);
  const inverseFloor = f32x4.splat(1 / plan.minVariance);
  for (let row = 0; row < count; row += 4) {
    drawShocks(i32x4.add(i32x4.splat(first + row), i32x4(0, 1, 2, 3)));
    if (momentsSuffice) fitMoments();
    else fitRegressions();
    writeStatistics(rows + row * rowBytes, floor, inverseFloor);
    writeLosses(rows + row * rowBytes, floor, inverseFloor);
  }
  return rows;
}

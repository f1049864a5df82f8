// The pass over the data. Observations are rows, so the components are y = x W, and W is the transpose of B.

import { allocateLogCosh, sumLogCosh } from "./log-cosh";
import { allocate, clear, combine, crossProduct, dimension, entry, multiply, rowBytes, sumOfLanes } from "./matrix";

/** Observations handled at a time, so that they stay in cache. */
const CHUNK: usize = 96;

export let data: usize = 0;
export let passes: f64 = 0;
export let visited: f64 = 0;
let components: usize = 0;
let tanhs: usize = 0;
let moments: usize = 0;

export function allocatePass<T>(capacity: usize): void {
  allocateLogCosh<T>();
  data = allocate(capacity);
  components = allocate(CHUNK);
  tanhs = allocate(CHUNK);
  moments = allocate(dimension);
  passes = 0;
  visited = 0;
}

function constant<T>(value: f64): v128 {
  return v128.splat<T>(value as T);
}

function project<T>(unmixing: usize, first: usize, to: usize): usize {
  const rows = min(CHUNK, to - first);
  multiply<T>(components, data + first * rowBytes, rows, unmixing);
  return rows;
}

/** Adds y_j² · 2 (1 − tanh² y_i) to out[j][i]: the curvature of −L along the move that adds component j to i. */
function addCurvature<T>(out: usize, rows: usize): void {
  const one = constant<T>(1);
  const offset = tanhs - components;
  for (let at = components, end = components + rows * rowBytes; at < end; at += 16) {
    const y = v128.load(at);
    const tanh = v128.load(at + offset);
    v128.store(at, v128.mul<T>(y, y));
    v128.store(at + offset, v128.sub<T>(one, v128.mul<T>(tanh, tanh)));
  }
  crossProduct<T>(moments, components, tanhs, rows);
  combine<T>(out, out, 2, moments);
}

/**
 * Returns Σ log cosh y over observations `from` to `to − 1`, and adds `weight` times the relative gradient of their
 * log-likelihood to `gradient`. It fills `curvature` too, unless that is 0.
 */
export function pass<T>(unmixing: usize, from: usize, to: usize, weight: f64, gradient: usize, curvature: usize): f64 {
  if (curvature) clear(curvature);
  let logCosh: f64 = 0;
  for (let first = from; first < to; first += CHUNK) {
    const rows = project<T>(unmixing, first, to);
    logCosh += sumLogCosh<T>(tanhs, components, rows * rowBytes);
    crossProduct<T>(moments, components, tanhs, rows);
    combine<T>(gradient, gradient, -2 * weight, moments);
    if (curvature) addCurvature<T>(curvature, rows);
  }
  const count = f64(to - from);
  for (let i: usize = 0; i < dimension; i++) {
    const at = entry<T>(gradient, i, i);
    store<T>(at, ((load<T>(at) as f64) + weight * count) as T);
  }
  if (weight > 0) passes++;
  visited += count;
  return logCosh;
}

function weighByNorm<T>(rows: usize): void {
  const offset = tanhs - components;
  for (let row = components, end = components + rows * rowBytes; row < end; row += rowBytes) {
    let squares = constant<T>(0);
    for (let at = row; at < row + rowBytes; at += 16) {
      squares = v128.add<T>(squares, v128.mul<T>(v128.load(at), v128.load(at)));
    }
    const weight = constant<T>(sumOfLanes<T>(squares));
    for (let at = row; at < row + rowBytes; at += 16) v128.store(at + offset, v128.mul<T>(weight, v128.load(at)));
  }
}

/** The mean of y yᵀ over the first `count` observations, or of |y|² y yᵀ if `fourth`. */
export function scatter<T>(out: usize, unmixing: usize, count: usize, fourth: bool): void {
  clear(out);
  for (let first: usize = 0; first < count; first += CHUNK) {
    const rows = project<T>(unmixing, first, count);
    if (fourth) weighByNorm<T>(rows);
    crossProduct<T>(moments, components, fourth ? tanhs : components, rows);
    combine<T>(out, out, 1 / f64(count), moments);
  }
}

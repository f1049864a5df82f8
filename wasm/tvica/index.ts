// The ICA solver, in single or double precision. src/models/tvica/solver.ts is its face.
import * as fit from "./climb";
import { setShape } from "./matrix";
import { allocateStart, start as startOf } from "./start";

export { logDet, tune, unconverged, unmixing } from "./climb";
export { rowBytes } from "./matrix";
export { data, passes, visited } from "./pass";

let double = false;

export function configure(dimension: usize, capacity: usize, numberBytes: usize): void {
  double = numberBytes === 8;
  setShape(dimension, numberBytes);
  allocateStart();
  if (double) fit.allocateClimb<f64>(capacity);
  else fit.allocateClimb<f32>(capacity);
}

export function start(count: usize): f64 {
  return double ? startOf<f64>(fit.unmixing, count) : startOf<f32>(fit.unmixing, count);
}

export function begin(from: usize, to: usize, logDet: f64): f64 {
  return double ? fit.begin<f64>(from, to, logDet) : fit.begin<f32>(from, to, logDet);
}

/** Shrinks the part to observations `from` to `to − 1`, and fits it. */
export function climb(from: usize, to: usize, tolerance: f64, bar: f64): f64 {
  if (double) {
    fit.narrow<f64>(from, to);
    return fit.climb<f64>(tolerance, bar);
  }
  fit.narrow<f32>(from, to);
  return fit.climb<f32>(tolerance, bar);
}

// The ICA solver, in single or double precision. src/models/tvica/solver.ts is its face.
import * as fit from "./climb";
import { allocate, setShape } from "./matrix";
import { scatter as scatterOf } from "./pass";

export { logDet, tune, unconverged, unmixing } from "./climb";
export { rowBytes } from "./matrix";
export { data, passes, visited } from "./pass";

let double = false;
let scattered: usize = 0;

export function configure(dimension: usize, capacity: usize, numberBytes: usize): void {
  double = numberBytes === 8;
  setShape(dimension, numberBytes);
  scattered = allocate(dimension);
  if (double) fit.allocateClimb<f64>(capacity);
  else fit.allocateClimb<f32>(capacity);
}

/** Returns the address of the result. */
export function scatter(count: usize, fourth: bool): usize {
  if (double) scatterOf<f64>(scattered, fit.unmixing, count, fourth);
  else scatterOf<f32>(scattered, fit.unmixing, count, fourth);
  return scattered;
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

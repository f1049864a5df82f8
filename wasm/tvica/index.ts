// The ICA solver, in single or double precision. src/models/tvica/solver.ts is its face.

import { setShape } from "./matrix";
import * as fit from "./maximise";
import { logCoshOn } from "./pass";
import { allocateStart, start as startOf } from "./start";

export { rowBytes } from "./matrix";
export { logDet, tune, unconverged, unmixing } from "./maximise";
export { columnBytes, data, passes, visited } from "./pass";

let double = false;

export function configure(dimension: usize, capacity: usize, numberBytes: usize): void {
  double = numberBytes === 8;
  setShape(dimension, numberBytes);
  allocateStart();
  if (double) fit.allocateFit<f64>(capacity);
  else fit.allocateFit<f32>(capacity);
}

export function start(count: usize): f64 {
  return double ? startOf<f64>(fit.unmixing, count) : startOf<f32>(fit.unmixing, count);
}

export function begin(from: usize, to: usize, logDet: f64): f64 {
  return double ? fit.begin<f64>(from, to, logDet) : fit.begin<f32>(from, to, logDet);
}

export function logCosh(from: usize, to: usize): f64 {
  return double ? logCoshOn<f64>(fit.unmixing, from, to) : logCoshOn<f32>(fit.unmixing, from, to);
}

/** Shrinks the segment to observations `from` to `to − 1`, and fits it. */
export function maximise(from: usize, to: usize, tolerance: f64, bar: f64): f64 {
  if (double) {
    fit.narrow<f64>(from, to);
    return fit.maximise<f64>(tolerance, bar);
  }
  fit.narrow<f32>(from, to);
  return fit.maximise<f32>(tolerance, bar);
}

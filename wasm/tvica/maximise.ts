// Preconditioned L-BFGS with a memory of one step. shaders/tvica/maximise.wgsl mirrors it.
import { allocate, clear, combine, copy, dimension, dot, largestEntry } from "./matrix";
import { allocateMove, move } from "./move";
import { allocatePass, pass } from "./pass";
import { allocatePreconditioner, invertBlocks, precondition } from "./preconditioner";

/** src/models/tvica/tuning.ts explains these and sets them, for every engine. */
let maxStep: f64 = 0;
let minCurvature: f64 = 0;
let refreshDistance: f64 = 0;
let maxPasses: i32 = 0;
let trustedGain: f64 = 0;
let gainFactor: f64 = 0;
let slack: f64 = 0;

export let unmixing: usize = 0;
export let logDet: f64 = 0;
export let unconverged: i32 = 0;
let from: usize = 0;
let to: usize = 0;
let logCosh: f64 = 0;
let gradient: usize = 0;
/** The gradient, preconditioned. */
let ascent: usize = 0;
let direction: usize = 0;
/** How far the fit has moved since the preconditioner was built. */
let distance: f64 = 0;

let trial: usize = 0;
let trialGradient: usize = 0;
let curvature: usize = 0;
/** The fall in the gradient over the last step, and the same preconditioned. */
let fall: usize = 0;
let ascentFall: usize = 0;

export function tune(step: f64, least: f64, refresh: f64, passes: i32, trusted: f64, factor: f64, noise: f64): void {
  maxStep = step;
  minCurvature = least;
  refreshDistance = refresh;
  maxPasses = passes;
  trustedGain = trusted;
  gainFactor = factor;
  slack = noise;
}

export function allocateFit<T>(capacity: usize): void {
  allocatePass<T>(capacity);
  allocatePreconditioner();
  allocateMove<T>();
  unmixing = allocate(dimension);
  gradient = allocate(dimension);
  ascent = allocate(dimension);
  direction = allocate(dimension);
  trial = allocate(dimension);
  trialGradient = allocate(dimension);
  curvature = allocate(dimension);
  fall = allocate(dimension);
  ascentFall = allocate(dimension);
  unconverged = 0;
}

function likelihoodOf(ownLogDet: f64, ownLogCosh: f64): f64 {
  return f64(to - from) * (ownLogDet - f64(dimension) * Math.LN2) - 2 * ownLogCosh;
}

function refresh<T>(): void {
  invertBlocks<T>(curvature, f64(to - from), minCurvature);
  distance = 0;
}

/** Takes up the matrix in `unmixing` on a part of the data, and returns its log-likelihood there. */
export function begin<T>(first: usize, end: usize, startLogDet: f64): f64 {
  from = first;
  to = end;
  logDet = startLogDet;
  clear(gradient);
  logCosh = pass<T>(unmixing, from, to, 1, gradient, curvature);
  refresh<T>();
  return likelihoodOf(logDet, logCosh);
}

/** Shrinks the part, at the cost of the observations that leave it. */
export function narrow<T>(first: usize, end: usize): void {
  if (first > from) logCosh -= pass<T>(unmixing, from, first, -1, gradient, 0);
  if (end < to) logCosh -= pass<T>(unmixing, end, to, -1, gradient, 0);
  from = first;
  to = end;
}

/** Turns the direction of the step just taken, `length` times it, into the next one. */
function turn<T>(length: f64): void {
  const alongFall = dot<T>(direction, fall);
  const alongGradient = dot<T>(direction, gradient);
  // Where the step met no curvature, or the wrong kind, the update would not be positive definite.
  if (alongFall <= 1e-3 * (alongFall + alongGradient)) {
    copy(direction, ascent);
    return;
  }
  const share = alongGradient / alongFall;
  const correction = (dot<T>(fall, ascent) - share * dot<T>(fall, ascentFall)) / alongFall;
  combine<T>(direction, ascent, share * length - correction, direction);
  combine<T>(direction, direction, -share, ascentFall);
}

/** Tries one step, and takes it unless the likelihood falls by more than rounding explains. */
function tryStep<T>(length: f64, size: f64): bool {
  const stale = distance + length * size > refreshDistance;
  const trialLogDet = logDet + move<T>(trial, unmixing, length, direction);
  clear(trialGradient);
  const trialLogCosh = pass<T>(trial, from, to, 1, trialGradient, stale ? curvature : 0);
  const rise = f64(to - from) * (trialLogDet - logDet) - 2 * (trialLogCosh - logCosh);
  if (!(rise > -slack * f64((to - from) * dimension))) return false;

  distance += length * size;
  if (stale) {
    refresh<T>();
    precondition<T>(ascent, gradient);
  }
  logDet = trialLogDet;
  logCosh = trialLogCosh;
  copy(unmixing, trial);
  combine<T>(fall, gradient, -1, trialGradient);
  copy(gradient, trialGradient);
  copy(ascentFall, ascent);
  precondition<T>(ascent, gradient);
  combine<T>(ascentFall, ascentFall, -1, ascent);
  turn<T>(length);
  return true;
}

/** Iterates until a step promises less than `tolerance`, or the log-likelihood is plainly not going to reach `bar`. */
export function maximise<T>(tolerance: f64, bar: f64): f64 {
  precondition<T>(ascent, gradient);
  copy(direction, ascent);
  let passesLeft = maxPasses;
  while (passesLeft > 0) {
    const likelihood = likelihoodOf(logDet, logCosh);
    const gain = 0.5 * dot<T>(direction, gradient);
    if (gain < tolerance || (gain < trustedGain && likelihood + gainFactor * gain < bar)) return likelihood;
    const size = largestEntry<T>(direction);
    let length = min(1, maxStep / size);
    while (passesLeft-- > 0 && !tryStep<T>(length, size)) length *= 0.5;
  }
  unconverged++;
  return likelihoodOf(logDet, logCosh);
}

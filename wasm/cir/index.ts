// One simulated series at a time: its path, the shortlist of its splits, and the likelihood of its segments.
import { add, doubles, extend, log, mul, splat, sub } from "./pairs";
import { walk } from "./path";
import { sumUp } from "./screen";
import { Segment, Transitions } from "./segment";
import { configureShortlist, markSplits } from "./shortlist";
import { totals } from "./totals";

export { evaluate } from "./likelihood";
export { configureGamma, configurePath, configurePool } from "./path";
export { configureScreen } from "./screen";
export { addLags, clearSegment } from "./segment";
export { configureVariates } from "./variates";

const transitions = new Transitions();
let count: i32;
/** Newest first, as are their roots and half their logarithms. */
let rates: usize;
let roots: usize;
let logs: usize;
/** Running sums of the squared ½ log(r'/r). */
let squares: usize;
let marks: usize;

/** Returns where the shortlist will be. */
export function configureSeries(steps: i32, binWidth: f64): usize {
  count = steps;
  rates = doubles(steps);
  roots = doubles(steps);
  logs = doubles(steps);
  squares = doubles(steps);
  marks = heap.alloc(steps);
  transitions.before = rates + 8;
  transitions.rise = doubles(steps);
  transitions.rootRiseSquared = doubles(steps);
  transitions.halfLogRatio = doubles(steps);
  transitions.logMiddle = doubles(steps);
  transitions.binsPerUnit = 1 / binWidth;
  configureShortlist(steps);
  return marks;
}

export function newSegment(): Segment {
  return new Segment(transitions, count);
}

export function totalsAt(): usize {
  return totals;
}

/** Returns where the rates are. */
export function simulate(replication: u32): usize {
  walk(rates, replication);
  for (let at: usize = 0; at <= usize(8 * count); at += 16) {
    v128.store(roots + at, f64x2.sqrt(v128.load(rates + at)));
    v128.store(logs + at, mul(splat(0.5), inline.always(log(v128.load(rates + at)))));
  }
  let sum = splat(0);
  for (let at: usize = 0; at < usize(8 * count); at += 16) {
    const rootRise = sub(v128.load(roots + at), v128.load(roots + at, 8));
    const logRise = sub(v128.load(logs + at), v128.load(logs + at, 8));
    v128.store(transitions.rise + at, sub(v128.load(rates + at), v128.load(rates + at, 8)));
    v128.store(transitions.rootRiseSquared + at, mul(rootRise, rootRise));
    v128.store(transitions.halfLogRatio + at, logRise);
    v128.store(transitions.logMiddle + at, add(v128.load(logs + at), v128.load(logs + at, 8)));
    sum = inline.always(extend(squares + at, sum, mul(logRise, logRise)));
  }
  sumUp(roots, count);
  return rates;
}

export function shortlist(first: i32, last: i32, end: i32): void {
  markSplits(marks, squares, first, last, end);
}

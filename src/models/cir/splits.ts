import { rescaled } from "./estimate.js";
import { Fit } from "./fit.js";
import { FOR_DATA } from "./scan.js";
import { Segment } from "./segment.js";
import { Transitions } from "./transitions.js";

/** The two fits' log-likelihood at each split of the rates, by the recent segment's transitions from `shortest` on. */
export function cirSplits(rates: Float64Array, tick: number, shortest: number, longest: number): Float64Array {
  const span = rates.length - 1;
  const { unit, shares } = rescaled(rates);
  const transitions = new Transitions(span, FOR_DATA.binWidth).load(shares);
  const [recent, older] = [new Segment(transitions), new Segment(transitions)];
  const fit = new Fit(FOR_DATA.debyeFrom, tick / unit);
  const values = new Float64Array(longest - shortest + 1);
  for (let n = shortest; n <= longest; n++) {
    values[n - shortest] = fit.maximise(recent.add(recent.count, n), FOR_DATA.splitTolerance).value;
  }
  fit.forget();
  for (let n = longest; n >= shortest; n--) {
    values[n - shortest] += fit.maximise(older.add(n, span - older.count), FOR_DATA.splitTolerance).value;
  }
  return values;
}

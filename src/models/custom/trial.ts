// What is learnt about a user's model, and checked, by running it a little.
import { mean } from "../../base/numeric/columns.js";
import type { PhiloxKey } from "../../base/numeric/philox.js";
import { counted } from "../../base/wording.js";
import { statisticOf } from "../scan/running-sums.js";
import { type Calls, shown } from "./calls.js";
import type { Parameters } from "./definition.js";
import { FitsOfSums, FitsOfValues, fitsOf, type Likelihood } from "./fits.js";
import { numbersOf, withNumbers } from "./parameters.js";
import { describeCustom } from "./settings.js";

const TRIAL_KEY: PhiloxKey = [0, 0];
const TRIAL_LENGTH = 200;
const CHECKED_REPLICATIONS = 3;
const CHECKED_WINDOWS = 6;
/** A numerical fit may stop this far below the maximum. A variance over n − 1 falls further short. */
const MAX_SHORTFALL = 0.002;
/** Of the way to another fit. Between two that the model allows, a point is likely to be allowed too. */
const PROBES = [1, 1 / 4, 1 / 16, 1 / 64];
/** A sum over a window is this many times the mean over its parts. A mean exceeds it only through the lags. */
const PARTS = 4;
const MAX_EXCESS_OF_MEAN = 0.2;

export interface Trial {
  /** On a series of a fixed seed. */
  fit: Parameters;
  truth?: Parameters;
  sums: number;
  /** Rounded, so that they are the same on every machine. */
  figures: string;
}

export function runTrial(calls: Calls): Trial {
  // The fault may lie in settings that came from the data, such as a fitted recursion that explodes.
  const isDefault = JSON.stringify(calls.settings) === JSON.stringify(calls.definition.settings ?? {});
  calls.place = `in trial replication 0${isDefault ? "" : `, with ${describeCustom(calls.settings)} (see --set)`}`;
  const length = TRIAL_LENGTH + (calls.definition.lags ?? 0);
  const [series, again] = [0, 0].map((replication) => calls.simulate(TRIAL_KEY, replication, length));
  if (series.some((value, t) => value !== again[t])) {
    throw calls.fault("simulate", "gave two different series", "use random, not Math.random, and keep no state");
  }
  const fits = fitsOf(calls);
  fits.load(series);
  const { fit, maximum } = fits.window(TRIAL_LENGTH);
  const truth = calls.truth();
  const names = [fit, truth ?? fit].map((parameters) => [...numbersOf(parameters).keys()]);
  if (!names[1].every((name) => names[0].includes(name))) {
    throw calls.fault("truth", `returned ${shown(truth)}`, `it must have the names of a fit, ${names[0].join(", ")}`);
  }
  const figures = [...series, ...numbersOf(fit).values(), ...numbersOf(truth ?? {}).values(), maximum];
  const sums = fits instanceof FitsOfSums ? fits.size : 0;
  return { fit, truth, sums, figures: figures.map((figure) => figure.toPrecision(4)).join() };
}

/** The most that the log-likelihood gains on the way to one of the `others`. */
function bestProbe({ fit, maximum, at }: Likelihood, others: Parameters[]) {
  const own = [...numbersOf(fit)];
  let best = { gain: 0, parameters: fit };
  for (const other of others.map(numbersOf)) {
    for (const share of PROBES) {
      const moved = own.map(([name, value]) => value + share * ((other.get(name) ?? value) - value));
      const parameters = withNumbers(fit, moved);
      try {
        const gain = at(parameters, "a probe") - maximum;
        if (gain > best.gain) best = { gain, parameters };
      } catch {
        // The point is one that the model does not allow.
      }
    }
  }
  return best;
}

/** A fit that ignores its values offers no other fit to move towards. A zero may be a lower bound, so it only rises. */
function nudgesIfFrozen(fits: Parameters[]): Parameters[] {
  const [first, ...rest] = fits.map((fit) => [...numbersOf(fit).values()]);
  if (rest.some((numbers) => numbers.some((value, index) => value !== first[index]))) return [];
  return [0.5, 1.5].map((factor) =>
    withNumbers(
      fits[0],
      first.map((value) => factor * (value || 1)),
    ),
  );
}

export function notTheMaximum(calls: Calls, length: number, fit: Parameters, better: Parameters, gain: number): Error {
  const brief = (parameters: Parameters) =>
    Array.from(numbersOf(parameters), ([name, value]) => `${name} = ${Number(value.toPrecision(5))}`).join(", ");
  return calls.fault(
    calls.definition.sums ? "sums.fit" : "fit",
    "is not the maximum",
    `on ${counted(length, "observation")} it gives ${brief(fit)}, and logLikelihood is ` +
      `${Number(gain.toPrecision(2))} higher at ${brief(better)}`,
  );
}

function compareForms(calls: Calls, series: Float64Array, rungs: number[]): void {
  const [one, other] = [fitsOf(calls), new FitsOfValues(calls)].map((fits) => {
    fits.load(series);
    return statisticOf(fits, rungs, 1);
  });
  if (Math.abs(one - other) <= 4 * MAX_SHORTFALL) return;
  const found = `the first statistic is ${one.toPrecision(4)} from sums, and ${other.toPrecision(4)} from the values`;
  throw calls.fault("sums", "disagrees with fit and logLikelihood", found);
}

/** Whether the log-likelihood ratio of two fits is about the same on a window as on each of its parts. */
function isAveraged(calls: Calls, series: Float64Array, length: number, [one, other]: Parameters[]): boolean {
  const fits = fitsOf(calls);
  const ratioOn = (skipped: number, count: number) => {
    fits.load(series.subarray(0, series.length - skipped));
    const { at } = fits.window(count);
    return at(one, "a probe") - at(other, "a probe");
  };
  const part = Math.floor(length / PARTS);
  try {
    const ofParts = Array.from({ length: PARTS }, (_, index) => ratioOn(index * part, part));
    return Math.abs(ratioOn(0, PARTS * part) / mean(ofParts) - 1) < MAX_EXCESS_OF_MEAN;
  } catch {
    // A fault in the model's own functions is reported where a simulation meets it.
    return false;
  }
}

/** Refuses a fit that often misses the maximum, and sums that are not the likelihood's. One miss may be a local maximum. */
export function checkFits(calls: Calls, key: PhiloxKey, rungs: number[], truth: Parameters | undefined): void {
  const { lags = 0, sums, fit } = calls.definition;
  const lengths = rungs.slice(0, CHECKED_WINDOWS);
  const fits = fitsOf(calls);
  const replications = Array.from({ length: CHECKED_REPLICATIONS }, (_, replication) => {
    calls.place = `in replication ${replication}`;
    const series = calls.simulate(key, replication, rungs[rungs.length - 1] + lags);
    fits.load(series);
    return { place: calls.place, series, windows: lengths.map((length) => fits.window(length)) };
  });
  const longest = rungs[rungs.length - 1];
  const apart = ({ windows }: (typeof replications)[number]) => [windows[windows.length - 1].fit, windows[0].fit];
  if (replications.every((replication) => isAveraged(calls, replication.series, longest, apart(replication)))) {
    const name = sums ? "sums.logLikelihood" : "logLikelihood";
    throw calls.fault(name, "does not grow with the segment", "return the sum over its observations, not their mean");
  }
  const all = replications.flatMap(({ windows }) => windows.map((window) => window.fit));
  const shared = [...(truth ? [truth] : []), ...nudgesIfFrozen(all)];
  const misses: Error[] = [];
  for (const { place, series, windows } of replications) {
    calls.place = place;
    const others = [...windows.map((window) => window.fit), ...shared];
    for (const [l, window] of windows.entries()) {
      const { gain, parameters } = bestProbe(window, others);
      if (gain > MAX_SHORTFALL) misses.push(notTheMaximum(calls, lengths[l], window.fit, parameters, gain));
    }
    if (sums && fit && misses.length === 0) compareForms(calls, series, rungs);
  }
  if (3 * misses.length > CHECKED_REPLICATIONS * lengths.length) throw misses[0];
}

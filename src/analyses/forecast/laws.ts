import { dot } from "../../base/numeric/columns.js";
import { normalQuantile } from "../../base/numeric/distributions.js";
import { Likelihood } from "../../models/cir/likelihood.js";
import { EXHAUSTIVE } from "../../models/cir/scan.js";
import { Segment } from "../../models/cir/segment.js";
import { type CirSettings, stepLawOf } from "../../models/cir/settings.js";
import { Transitions } from "../../models/cir/transitions.js";
import type { LinearEstimate } from "../../models/linear/regression.js";
import { poissonGammaQuantile } from "./poisson-gamma.js";

export type CirParameters = Pick<CirSettings, "a" | "b" | "sigma">;

/** The distribution of a future value. */
export interface Law {
  mean: number;
  sd: number;
  quantile(probability: number): number;
  logDensity(value: number): number;
}

/** The law of the value so many observations ahead. */
export type Forecaster = (horizon: number) => Law;

/** The likelihood takes 1 − φ, in which a smaller φ would be lost. */
const MAX_PULL = 1 - 1e-15;

/** The exact CIR law, from `rate`. Any a will do, and ab may be 0. */
export function cirForecaster(parameters: CirParameters, rate: number, dt: number): Forecaster {
  return (horizon) => {
    const { c, pull, shape } = stepLawOf(parameters, horizon * dt);
    const u = c * Math.exp(-parameters.a * horizon * dt) * rate;
    return {
      mean: (shape + u) / c,
      sd: Math.sqrt(shape + 2 * u) / c,
      quantile: (probability) => poissonGammaQuantile(shape, u, probability) / c,
      logDensity(outcome) {
        const step = new Segment(new Transitions(1, 0).load(Float64Array.of(rate, outcome))).add(0, 1);
        return new Likelihood(EXHAUSTIVE.debyeFrom).evaluate(step, { c, pull: Math.min(pull, MAX_PULL), shape }).value;
      },
    };
  };
}

export function normalLaw(mean: number, sd: number): Law {
  return {
    mean,
    sd,
    quantile: (probability) => mean + sd * normalQuantile(probability),
    logDensity: (outcome) => -0.5 * ((outcome - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI)),
  };
}

/** The exact normal law of an autoregression, from the last of `history`. Rising horizons carry one recursion on. */
export function autoregressiveForecaster(
  { intercept, ar, sigma }: Pick<LinearEstimate, "intercept" | "ar" | "sigma">,
  history: Float64Array,
): Forecaster {
  const recent = ar.map((_, lag) => history[history.length - 1 - lag]);
  /** Newest first: the means, and the responses to a unit shock. */
  const start = () => ({ reached: 0, mean: 0, squares: 0, means: [...recent], responses: ar.map(() => 0) });
  const push = (latest: number[], value: number) => latest.copyWithin(1, 0).fill(value, 0, 1);
  let state = start();
  return (horizon) => {
    if (horizon < state.reached) state = start();
    for (; state.reached < horizon; state.reached++) {
      const response = state.reached === 0 ? 1 : dot(ar, state.responses);
      state.mean = intercept + dot(ar, state.means);
      state.squares += response ** 2;
      push(state.means, state.mean);
      push(state.responses, response);
    }
    return normalLaw(state.mean, sigma * Math.sqrt(state.squares));
  };
}

/** A random walk from the last of `values`, with normal steps as large as theirs, and no smaller than their rounding. */
export function noChangeForecaster(values: Float64Array, tick: number): Forecaster {
  const changes = values.subarray(1).map((value, index) => value - values[index]);
  const variance = Math.max(changes.reduce((sum, change) => sum + change ** 2, 0) / changes.length, tick ** 2 / 12);
  const last = values[values.length - 1];
  return (horizon) => normalLaw(last, Math.sqrt(horizon * variance));
}

/** The band that holds the value with this probability, and misses it equally often on each side. */
export function bandOf(law: Law, coverage: number): { lower: number; upper: number } {
  return { lower: law.quantile((1 - coverage) / 2), upper: law.quantile((1 + coverage) / 2) };
}

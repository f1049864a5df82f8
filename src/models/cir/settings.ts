import { InputError } from "../../base/errors.js";
import { numberField, type ValuesOf } from "../../base/field.js";
import { ladderFields, resolveLadder } from "../../lcp/ladder.js";

export type CirSettings = {
  name: "cir";
  /** The speed of mean reversion, per year. */
  a: number;
  /** The long-run mean, as a decimal. */
  b: number;
  sigma: number;
  /** The rate that every simulated path starts from. */
  r0: number;
  /** Years between observations. */
  dt: number;
  /** m_0 to m_{K+1}, in transitions. */
  lengths: number[];
};

export type CirOptions = Pick<CirSettings, "name"> &
  Partial<CirSettings> & { m0?: number; growth?: number; steps?: number };

export const cirFields = {
  a: numberField("speed of mean reversion, per year (default 0.2657)", { atLeast: 1e-9, atMost: 1e6 }),
  b: numberField("long-run mean rate, as a decimal (default 0.0153)", { atLeast: 1e-12, atMost: 1e9 }),
  sigma: numberField("volatility of the rate (default 0.0944)", { atLeast: 1e-9, atMost: 1e6 }),
  r0: numberField("rate at the start of each path, as a decimal (default 0.05)", { atLeast: 1e-12, atMost: 1e9 }),
  dt: numberField("years between observations, such as 1/252 (default: from the dates, or 1/250)", {
    atLeast: 1e-9,
    atMost: 10,
  }),
  ...ladderFields,
};

/** Three parameters are fitted, and with fewer transitions than this the likelihood is all but unbounded. */
const MIN_SEGMENT = 5;
/** Below this 2ab/σ², whole windows of a path underflow to zero. */
export const MIN_SHAPE = 0.01;
/** A step's spread is about 1/√(c·r) of the rate. Past this, rounding would be a part of it. */
const MAX_SHARPNESS = 1e14;

export const DEFAULT_DT = 1 / 250;

/** One step of the process: 2c·r' is noncentral χ² with 2·shape degrees of freedom and noncentrality 2c(1 − pull)·r. */
export interface StepLaw {
  c: number;
  /** 1 − φ, the share of the distance to b that a step closes. */
  pull: number;
  /** q + 1 = 2ab/σ². */
  shape: number;
}

export function stepLawOf({ a, b, sigma }: Pick<CirSettings, "a" | "b" | "sigma">, years: number): StepLaw {
  const pull = -Math.expm1(-a * years);
  return { c: 2 / (sigma ** 2 * (a === 0 ? years : pull / a)), pull, shape: (2 * a * b) / sigma ** 2 };
}

function checkLadder(lengths: number[], flag: string): void {
  if (lengths[0] < MIN_SEGMENT) {
    throw new InputError(`the shortest cir window needs ${MIN_SEGMENT} transitions: raise --${flag}`, flag);
  }
  const tight = lengths.findIndex((length, k) => k >= 2 && length - lengths[k - 1] + 1 < MIN_SEGMENT);
  if (tight < 0) return;
  throw new InputError(
    `windows of ${lengths[tight - 1]} and ${lengths[tight]} leave too few transitions to fit between them: ` +
      `keep lengths ${MIN_SEGMENT - 1} or more apart, with ${flag === "m0" ? "a larger --m0 or --growth" : "--lengths"}`,
    flag,
  );
}

function checkNull(settings: CirSettings): void {
  const { c, shape } = stepLawOf(settings, settings.dt);
  if (shape < MIN_SHAPE) {
    throw new InputError(
      `2ab/σ² is ${Number(shape.toPrecision(2))}, so this null would sit at zero: ` +
        `raise --a or --b, or lower --sigma, until it is ${MIN_SHAPE} or more`,
      "sigma",
    );
  }
  if (c * Math.max(settings.b, settings.r0) > MAX_SHARPNESS) {
    throw new InputError("this null's steps are too small beside its rates to be simulated: raise --sigma", "sigma");
  }
}

export function resolveCir(given: ValuesOf<typeof cirFields>): CirSettings {
  const { a = 0.2657, b = 0.0153, sigma = 0.0944, r0 = 0.05, dt = DEFAULT_DT } = given;
  const lengths = resolveLadder(given, { m0: 40, growth: 1.25, steps: 15, round: Math.floor, extraRungs: 1 });
  checkLadder(lengths, given.lengths ? "lengths" : "m0");
  const settings: CirSettings = { name: "cir", a, b, sigma, r0, dt, lengths };
  checkNull(settings);
  return settings;
}

/** The null's step with rates in units of b, as the kernels have them. */
export function scaledNull(settings: CirSettings): StepLaw & { start: number } {
  const law = stepLawOf(settings, settings.dt);
  return { ...law, c: law.c * settings.b, start: settings.r0 / settings.b };
}

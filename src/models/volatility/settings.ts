import { InputError } from "../../base/errors.js";
import { numberField, type ValuesOf } from "../../base/field.js";
import { ladderFields, MAX_LENGTH } from "../../lcp/ladder.js";
import { type NigShape, nigField } from "../nig-field.js";

export type VolatilitySettings = {
  name: "volatility";
  /** The power p in |y|^(2p). */
  power: number;
  /** The smoothing parameter of the shortest window. */
  eta: number;
  /** The factor by which 1 − η shrinks from one window to the next. */
  growth: number;
  /** A window ends where its weights fall to this. */
  cut: number;
  steps: number;
  /** Absent for normal innovations. */
  nig?: NigShape;
};

export type VolatilityOptions = Pick<VolatilitySettings, "name"> & Partial<VolatilitySettings>;

export const volatilityFields = {
  power: numberField("power p of the smoothed |return|^(2p) (default 0.25)", { atLeast: 0.01, atMost: 2 }),
  eta: numberField("smoothing parameter of the shortest window (default 0.6)", { above: 0, below: 1 }),
  growth: { ...ladderFields.growth, help: "factor by which 1 − eta shrinks from one window to the next" },
  cut: numberField("weight at which a window ends (default 0.01)", { above: 0, below: 1 }),
  steps: ladderFields.steps,
  nig: nigField,
};

export interface Window {
  eta: number;
  length: number;
  /** N, the sum of the weights. */
  mass: number;
}

export function windowsOf({ eta: first, growth, cut, steps }: VolatilitySettings): Window[] {
  return Array.from({ length: steps + 1 }, (_, index) => {
    const eta = 1 - (1 - first) / growth ** index;
    // The nudge keeps an exact power, as in 0.1² = 0.01, from gaining a lag.
    const length = Math.max(1, Math.ceil(Math.log(cut) / Math.log(eta) - 1e-9));
    return { eta, length: eta < 1 ? length : Number.POSITIVE_INFINITY, mass: (1 - eta ** length) / (1 - eta) };
  });
}

export function resolveVolatility(given: ValuesOf<typeof volatilityFields>): VolatilitySettings {
  const { power = 0.25, eta = 0.6, growth = 1.25, cut = 0.01, steps = 14, nig } = given;
  const settings: VolatilitySettings = { name: "volatility", power, eta, growth, cut, steps, ...(nig && { nig }) };
  const windows = windowsOf(settings);
  if (windows[steps].length > MAX_LENGTH) {
    throw new InputError(
      `--steps ${steps} with this --eta, --growth and --cut passes the longest window allowed, ${MAX_LENGTH}`,
      "steps",
    );
  }
  if (windows[1].length === 1) {
    throw new InputError(
      `--cut must be below --eta here: at ${cut}, the first two windows hold one return each`,
      "cut",
    );
  }
  return settings;
}

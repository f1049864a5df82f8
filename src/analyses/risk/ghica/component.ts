import { rootMeanSquare } from "../../../base/numeric/columns.js";
import { fitStandardHyperbolic, type HyperbolicFit } from "../../../base/numeric/hyperbolic-fit.js";
import { fitStandardNig } from "../../../base/numeric/nig.js";
import { windowsOf } from "../../../models/volatility/settings.js";
import { smoothAdaptively } from "../../../models/volatility/smoothing.js";
import type { Calibrator } from "./calibrator.js";

/** Before this many values only the noisiest windows fit, so their innovations are left out of the fits. */
export const BURN_IN = 30;
/**
 * Against a standard deviation of 1. When a component has stood still, its next move would otherwise be an innovation
 * so large that scaling to variance 1 would inflate the volatility of every other day.
 */
const MIN_VOLATILITY = 0.02;

export interface Component extends HyperbolicFit {
  /** Entry t forecasts value t + 1. */
  volatility: Float64Array;
  /** Of the window behind the last of those. */
  windowLength: number;
  /** Of the known values from `BURN_IN` on, with mean square 1. */
  innovations: Float64Array;
  criticalValues: number[];
}

/** Adaptive volatility, with C_p chosen so that the innovations among the first `known` values have variance 1. */
function standardise(values: Float64Array, known: number, { settings }: Calibrator, criticalValues: number[]) {
  const { smoothing } = settings;
  const { theta, accepted } = smoothAdaptively(smoothing, values, criticalValues);
  const unscaled = theta.map((level) => Math.max(level ** (0.5 / smoothing.power), MIN_VOLATILITY));
  const ratios = values.subarray(BURN_IN, known).map((value, at) => value / unscaled[BURN_IN + at - 1]);
  const scale = rootMeanSquare(ratios) || 1;
  return {
    volatility: unscaled.map((level) => level * scale),
    windowLength: windowsOf(smoothing)[accepted[accepted.length - 1]].length,
    innovations: ratios.map((ratio) => ratio / scale),
  };
}

/** Smooths with the normal table, fits an NIG, calibrates under that, and then smooths and fits once more. */
export async function fitComponent(values: Float64Array, known: number, calibrator: Calibrator): Promise<Component> {
  const pilot = standardise(values.subarray(0, known), known, calibrator, await calibrator.normal());
  const { alpha, beta } = fitStandardNig(pilot.innovations);
  const criticalValues = await calibrator.calibrate([alpha, beta]);
  const smoothed = standardise(values, known, calibrator, criticalValues);
  return { ...smoothed, ...fitStandardHyperbolic(smoothed.innovations, calibrator.settings.lambda), criticalValues };
}

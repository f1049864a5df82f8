import { InputError } from "../../base/errors.js";
import type { GivenSettings } from "../model.js";
import { fitCir } from "./estimate.js";
import { LIMIT_WARNING, UNCONVERGED_WARNING } from "./look-back.js";
import { MIN_SHAPE } from "./settings.js";

const FALLBACK_A = 0.25;
const MIN_RATES = 10;

/** The fit to all the rates, starting from the oldest, or a tame null in its place if that one would explode or die. */
export function fitCirNull(rates: Float64Array, dt: number): { fitted: GivenSettings; warnings: string[] } {
  if (rates.length < MIN_RATES) {
    throw new InputError(`a CIR fit needs at least ${MIN_RATES} rates, and the data have ${rates.length}`);
  }
  const { estimate, limited } = fitCir(rates, dt);
  const { a, b, sigma } = estimate;
  const warnings = [...(limited ? [LIMIT_WARNING] : []), ...(estimate.converged ? [] : [UNCONVERGED_WARNING])];
  if (a > 0 && (2 * a * b) / sigma ** 2 >= MIN_SHAPE) return { fitted: { a, b, sigma, r0: rates[0] }, warnings };

  const mean = rates.reduce((sum, rate) => sum + rate) / rates.length;
  const tameA = Math.max(FALLBACK_A, (MIN_SHAPE * sigma ** 2) / mean);
  const short = (value: number) => Number(value.toPrecision(3));
  warnings.push(
    `The fit (a = ${short(a)}, b = ${short(b)}) would ${a > 0 ? "die out" : "explode"} as a null, ` +
      `so the null keeps its sigma and takes a = ${short(tameA)} and b = ${short(mean)}, the mean rate.`,
  );
  return { fitted: { a: tameA, b: mean, sigma, r0: rates[0] }, warnings };
}

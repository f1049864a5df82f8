import { divergence } from "./divergence.js";
import { type VolatilitySettings, type Window, windowsOf } from "./settings.js";

/** A window of zero returns has θ = 0, where the divergence has no value. This stands in for it. */
export const MIN_THETA = 1e-200;

export function poweredSizes(returns: ArrayLike<number>, power: number): Float64Array {
  return Float64Array.from(returns, (value) => Math.abs(value) ** (2 * power));
}

/** θ on the window that ends at `newest`. A window that history cuts short is averaged over what it has. */
export function thetaOf({ eta, length, mass }: Window, sizes: Float64Array, newest: number): number {
  let sum = 0;
  for (let t = Math.max(0, newest - length + 1); t <= newest; t++) sum = sum * eta + sizes[t];
  return Math.max(sum / (newest + 1 < length ? (1 - eta ** (newest + 1)) / (1 - eta) : mass), MIN_THETA);
}

/** The adaptive estimate at every date. Entry t uses the returns up to t, and so forecasts t + 1. */
export function smoothAdaptively(
  settings: VolatilitySettings,
  returns: ArrayLike<number>,
  criticalValues: ArrayLike<number>,
): { theta: Float64Array; accepted: Uint8Array } {
  const windows = windowsOf(settings);
  const sizes = poweredSizes(returns, settings.power);
  const theta = new Float64Array(sizes.length);
  const accepted = new Uint8Array(sizes.length);
  for (let t = 0; t < sizes.length; t++) {
    theta[t] = thetaOf(windows[0], sizes, t);
    for (let k = 1; k < windows.length && windows[k].length <= t + 1; k++) {
      const longer = thetaOf(windows[k], sizes, t);
      if (windows[k].mass * divergence(longer, theta[t]) > criticalValues[k - 1]) break;
      theta[t] = longer;
      accepted[t] = k;
    }
  }
  return { theta, accepted };
}

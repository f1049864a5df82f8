// A log-likelihood with its slopes and curvatures, summed over nodes in two lanes.
import { mulAdd } from "./pairs";

export const HALF_LOG_TWO_PI = 0.9189385332046728;
export const VALUE: usize = 0;
export const BY_SCALE: usize = 16;
export const BY_TILT: usize = 32;
export const BY_SCALE_SCALE: usize = 48;
export const BY_SCALE_TILT: usize = 64;
export const BY_TILT_TILT: usize = 80;
export const totals = memory.data(96, 16);

export function addTo(total: usize, weights: v128, terms: v128): void {
  v128.store(totals + total, mulAdd(weights, terms, v128.load(totals + total)));
}

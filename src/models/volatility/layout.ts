import type { DrawLayout } from "../../lcp/layout.js";
import { divergence } from "./divergence.js";
import { powerMoment } from "./innovations.js";
import { type VolatilitySettings, windowsOf } from "./settings.js";

/** A row keeps only the estimates θ_0 to θ_K, from which all else follows. */
class EstimatesLayout implements DrawLayout {
  readonly columns: string[];

  constructor(
    readonly steps: number,
    private readonly masses: Float64Array,
    private readonly truth: number,
  ) {
    this.columns = [...Array.from(masses, (_, k) => `theta_${k}`), "status"];
  }

  statistic(rows: Float32Array, at: number, k: number): number {
    return this.masses[k] * divergence(rows[at + k], rows[at + k - 1]);
  }

  risk(rows: Float32Array, at: number, k: number): number {
    return this.masses[k] * divergence(rows[at + k], this.truth);
  }

  loss(rows: Float32Array, at: number, j: number, l: number): number {
    return this.masses[l] * divergence(rows[at + l], rows[at + j]);
  }
}

export function volatilityLayout(settings: VolatilitySettings): DrawLayout {
  const masses = Float64Array.from(windowsOf(settings), (window) => window.mass);
  return new EstimatesLayout(settings.steps, masses, powerMoment(settings));
}

import { instantiateWasm } from "../../base/numeric/wasm.js";
import { wasmBase64 } from "../../generated/wasm-divergence.js";
import { type DrawLayout, type DrawSlice, SLICE_ROWS } from "../../lcp/layout.js";
import type { Resampled } from "../../lcp/pool.js";
import { divergence } from "./divergence.js";
import { lawOf, powerMoment } from "./innovations.js";
import { type VolatilitySettings, windowsOf } from "./settings.js";

interface DivergenceKernel {
  allocate(bytes: number): number;
  divergences(out: number, thetas: number, rowBytes: number, count: number, mass: number, reference: number): void;
}

/** Deriving the figures would otherwise cost as much as simulating the draws, so it runs in SIMD. */
function slicerOf(masses: Float64Array, truth: number): (rows: Float32Array) => DrawSlice {
  const width = masses.length + 1;
  const kernel = instantiateWasm<DivergenceKernel>(wasmBase64);
  const [out, thetas] = [8 * SLICE_ROWS, 4 * SLICE_ROWS * width].map((bytes) => kernel.allocate(bytes));
  return (rows) => {
    new Float32Array(kernel.memory.buffer, thetas).set(rows);
    const values = new Float64Array(kernel.memory.buffer, out, rows.length / width);
    const against = (reference: number, k: number) => {
      kernel.divergences(out, thetas + 4 * k, 4 * width, values.length, masses[k], reference);
      return values;
    };
    return { statistics: (k) => against(0, k), risks: (k) => against(truth, k) };
  };
}

/** A row keeps only the estimates θ_0 to θ_K, from which all else follows. */
class EstimatesLayout implements DrawLayout {
  readonly columns: string[];
  private slicer: ReturnType<typeof slicerOf> | undefined;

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

  slice(rows: Float32Array): DrawSlice {
    this.slicer ??= slicerOf(this.masses, this.truth);
    return this.slicer(rows);
  }
}

export function volatilityLayout(settings: VolatilitySettings, resampled?: Resampled): DrawLayout {
  const masses = Float64Array.from(windowsOf(settings), (window) => window.mass);
  return new EstimatesLayout(settings.steps, masses, powerMoment(lawOf(settings, resampled)));
}

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { wasmBase64 } from "../../generated/wasm-tvica.js";
import { instantiateWasm } from "../../numeric/wasm.js";
import { TUNING } from "./tuning.js";

type Numbers = Float32Array | Float64Array;
type Variable = "data" | "unmixing" | "rowBytes" | "logDet" | "unconverged" | "passes" | "visited";

interface Kernel extends Record<Variable, { value: number }> {
  configure(dimension: number, capacity: number, numberBytes: number): void;
  tune(...constants: number[]): void;
  scatter(count: number, fourth: boolean): number;
  begin(from: number, to: number, logDet: number): number;
  climb(from: number, to: number, tolerance: number, bar: number): number;
}

/** An unmixing matrix B, whose rows give the components, and log |det B|. */
export interface Unmixing {
  matrix: Matrix;
  logDet: number;
}

export interface Fit extends Unmixing {
  logLikelihood: number;
}

/** Passes over a part of the data, and the observations that they visited. */
export interface Work {
  passes: number;
  observations: number;
}

/** Maximises the log cosh quasi-likelihood on parts of one series. Observation 0 is the newest. */
export class Solver {
  dimension = 0;
  /** A row for each observation, `stride` numbers apart, for the caller to fill. */
  data: Numbers = new Float32Array(0);
  stride = 0;
  private readonly kernel = instantiateWasm<Kernel>(wasmBase64);

  constructor(
    private readonly precision: keyof typeof TUNING.slack,
    private readonly tolerance = TUNING.tolerance,
  ) {
    const { longestStep, leastCurvature, refreshDistance, mostPasses, trustedGain, gainFactor, slack } = TUNING;
    this.kernel.tune(
      longestStep,
      leastCurvature,
      refreshDistance,
      mostPasses,
      trustedGain,
      gainFactor,
      slack[precision],
    );
  }

  /** Fits that ran out of passes since `reset`. */
  get unconverged(): number {
    return this.kernel.unconverged.value;
  }

  get work(): Work {
    return { passes: this.kernel.passes.value, observations: this.kernel.visited.value };
  }

  /** Makes room for a series, and forgets the one before. */
  reset(dimension: number, length: number): void {
    const numberBytes = this.precision === "single" ? 4 : 8;
    this.kernel.configure(dimension, length, numberBytes);
    this.dimension = dimension;
    this.stride = this.kernel.rowBytes.value / numberBytes;
    this.data = this.rowsAt(this.kernel.data.value, length);
  }

  /** The fit on the newest `count` observations, from whitening and FOBI. */
  fitNewest(count: number): Fit {
    this.begin(this.startOn(count), 0, count);
    const logLikelihood = this.climb(0, count);
    return { matrix: this.readTransposed(this.kernel.unmixing.value), logDet: this.kernel.logDet.value, logLikelihood };
  }

  /** Starts a chain of fits on observations `from` to `to − 1`, and returns the log-likelihood of `start` there. */
  begin(start: Unmixing, from: number, to: number): number {
    this.setUnmixing(start.matrix);
    return this.kernel.begin(from, to, start.logDet);
  }

  /**
   * The chain's next fit, on a part that lies inside the one before. Returns the log-likelihood, which may fall short
   * of the maximum when that is plainly below `bar`.
   */
  climb(from: number, to: number, bar = Number.NEGATIVE_INFINITY): number {
    return this.kernel.climb(from, to, this.tolerance, bar);
  }

  /** Up to signs the starting components are the same however the data were mixed, and so is all that follows. */
  private startOn(count: number): Unmixing {
    const second = this.principalAxes(Matrix.eye(this.dimension), count, false);
    const floor = Number.EPSILON * Math.max(...second.values);
    const scales = second.values.map((value) => Math.sqrt(count / Math.max(value, floor)));
    const whitener = second.axes.mulColumnVector(scales);
    const matrix = this.principalAxes(whitener, count, true).axes.mmul(whitener);
    return { matrix, logDet: scales.reduce((sum, scale) => sum + Math.log(scale), 0) };
  }

  /** Eigenvalues in rising order, with their vectors as rows. */
  private principalAxes(unmixing: Matrix, count: number, fourth: boolean): { values: number[]; axes: Matrix } {
    this.setUnmixing(unmixing);
    const scatter = this.readTransposed(this.kernel.scatter(count, fourth));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scatter, { assumeSymmetric: true });
    return { values: realEigenvalues, axes: eigenvectorMatrix.transpose() };
  }

  private rowsAt(address: number, rows: number): Numbers {
    const View = this.precision === "single" ? Float32Array : Float64Array;
    return new View(this.kernel.memory.buffer, address, rows * this.stride);
  }

  private setUnmixing(matrix: Matrix): void {
    const { dimension, stride } = this;
    const rows = this.rowsAt(this.kernel.unmixing.value, dimension);
    for (let i = 0; i < dimension; i++) for (let j = 0; j < dimension; j++) rows[j * stride + i] = matrix.get(i, j);
  }

  private readTransposed(address: number): Matrix {
    const { dimension, stride } = this;
    const rows = this.rowsAt(address, dimension);
    const matrix = new Matrix(dimension, dimension);
    for (let i = 0; i < dimension; i++) for (let j = 0; j < dimension; j++) matrix.set(i, j, rows[j * stride + i]);
    return matrix;
  }
}

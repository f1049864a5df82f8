import type { Fields } from "../base/field.js";
import type { PhiloxKey } from "../base/numeric/philox.js";
import type { Observations } from "../data/series.js";
import type { DrawLayout } from "../lcp/layout.js";
import type { LossRule } from "../lcp/rules.js";
import type { GlProgram } from "./gl-program.js";
import type { GpuProgram } from "./gpu-program.js";

/** A null with nothing left to default, as plain JSON. Resolving it again gives the same settings. */
export type Settings = { name: string };

/** The options of one model, checked against its fields; any may be missing. */
export type GivenSettings = Record<string, unknown>;

/** Replications `first` to `first + count − 1`, a row each, in a buffer of their own. */
export type Sampler = (first: number, count: number) => Float32Array;

export type Estimate = Record<string, number | boolean | null | number[] | number[][]>;

/** A model looking back from one observation of real data. It computes only what it is asked for. */
export interface LookBack {
  statistic(k: number): number;
  /** The fit on window I_k. */
  estimate(k: number): Estimate;
  /** About the fits made so far: bounds reached, and failures to converge. Worded without the date. */
  warnings(): string[];
}

export interface Model<Own extends Settings = Settings> {
  name: string;
  summary: string;
  data: "rates" | "returns";
  /** Whether the model takes all the chosen columns, or exactly one. */
  multivariate: boolean;
  defaults: { rule: LossRule; replications: number };
  /** Replications in a block of draws. Stored draws depend on it, so it never changes. */
  blockSize: number;
  fields: Fields;

  /** Fills in defaults and checks options against each other. */
  resolve(given: GivenSettings): Own;
  /** The null in a short line. */
  describe(settings: Own): string;
  /** m_0 to m_K. */
  lengths(settings: Own): number[];
  layout(settings: Own): DrawLayout;

  sampler(settings: Own, key: PhiloxKey): Sampler;
  /** Throws an InputError when the settings are beyond what a GPU's default limits allow. */
  gpuProgram(settings: Own): GpuProgram;
  /** The same for the webgl engine, which refuses a model that has none. */
  glProgram?(settings: Own): GlProgram;
  /** Whether a GPU's statistic is as near the CPU's as single precision explains. */
  agrees(onGpu: number, onCpu: number): boolean;

  /** Settings that follow from the data's shape alone (dt, dimension), and so look nothing ahead. */
  settingsFromShape(observations: Observations): GivenSettings;
  /** The null fitted to the data, under the ladder and other settings in `given`. */
  fitNull(observations: Observations, given: GivenSettings): { fitted: GivenSettings; warnings: string[] };
  /** Throws an InputError when the data cannot be fitted or contradict the settings. */
  checkData(settings: Own, observations: Observations): void;
  /** Observations that step k looks back over; at k = 0, those of I_0. */
  observationsNeeded(settings: Own, k: number): number;
  /** Observations in window I_k. */
  observationsIn(settings: Own, k: number): number;
  /** Looks back from index `newest`, and reads nothing after it. */
  lookBack(settings: Own, observations: Observations, newest: number): LookBack;
  /** The few numbers of an estimate that a rolling plot follows, by their labels. */
  trace?(estimate: Estimate): Record<string, number | null>;
  /** The series that an estimate unmixes the observations into, for models that have such. */
  components?(estimate: Estimate, observations: Observations): Float64Array[];
}

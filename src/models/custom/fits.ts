// A user's likelihood on the segments of one series, from the values themselves or from running sums.
import { counted } from "../../base/wording.js";
import { RunningSums, type Segments } from "../scan/running-sums.js";
import { type Calls, shown } from "./calls.js";
import type { ModelDefinition, Parameters, SumsDefinition } from "./definition.js";

/** One segment's likelihood. */
export interface Likelihood {
  fit: Parameters;
  maximum: number;
  /** Minus infinity where the parameters rule the segment out. `whose` names them in an error. */
  at(parameters: Parameters, whose: string): number;
}

export interface Fits extends Segments {
  /** Oldest first. */
  load(series: Float64Array): void;
  window(length: number): Likelihood;
}

/** `Data` is what the user's functions are given of a segment. */
abstract class UserFits<Data> {
  constructor(
    protected readonly calls: Calls,
    private readonly prefix: string,
  ) {}

  protected abstract callFit(data: Data, count: number): Parameters;
  protected abstract callLogLikelihood(data: Data, count: number, parameters: Parameters): number;

  protected maximumOf(data: Data, count: number): number {
    return this.valueAtFit(data, count, this.fitOf(data, count));
  }

  protected likelihoodOf(data: Data, count: number): Likelihood {
    const { calls, prefix } = this;
    const fit = calls.checked(`${prefix}fit`, this.fitOf(data, count));
    const at = (parameters: Parameters, whose: string) => {
      const value = this.valueOf(data, count, parameters);
      if (typeof value === "number" && value < Number.POSITIVE_INFINITY) return value;
      throw calls.fault(`${prefix}logLikelihood`, `returned ${shown(value)} at ${whose}, ${shown(parameters)},`);
    };
    return { fit, maximum: this.valueAtFit(data, count, fit), at };
  }

  private fitOf(data: Data, count: number): Parameters {
    let fit: Parameters;
    try {
      fit = this.callFit(data, count);
    } catch (error) {
      throw this.calls.thrown(`${this.prefix}fit`, error);
    }
    if (typeof fit !== "object" || fit === null) this.calls.checked(`${this.prefix}fit`, fit);
    if (fit.converged === false) this.calls.unconverged++;
    return fit;
  }

  private valueOf(data: Data, count: number, parameters: Parameters): number {
    try {
      return this.callLogLikelihood(data, count, parameters);
    } catch (error) {
      throw this.calls.thrown(`${this.prefix}logLikelihood`, error);
    }
  }

  private valueAtFit(data: Data, count: number, fit: Parameters): number {
    const value = this.valueOf(data, count, fit);
    if (Number.isFinite(value)) return value;
    this.calls.checked(`${this.prefix}fit`, fit);
    const problem = `returned ${shown(value)} at the fit to ${counted(count, "observation")}, ${shown(fit)},`;
    throw this.calls.fault(`${this.prefix}logLikelihood`, problem);
  }
}

export class FitsOfValues extends UserFits<Float64Array> implements Fits {
  private series: Float64Array = new Float64Array(0);
  /** The user's functions get copies, since `sort` and its like work in place. There is one for each length. */
  private readonly copies: Float64Array[] = [];
  private space = new Float64Array(0);
  private readonly definition: Required<ModelDefinition>;

  constructor(calls: Calls) {
    super(calls, "");
    this.definition = calls.definition as Required<ModelDefinition>;
  }

  load(series: Float64Array): void {
    this.series = series;
  }

  window(length: number): Likelihood {
    return this.likelihoodOf(this.segment(0, length), length);
  }

  maximum(length: number): number {
    return this.maximumOf(this.segment(0, length), length);
  }

  splits(span: number, shortest: number, longest: number): Float64Array {
    return new Float64Array(longest - shortest + 1).map((_, index) => {
      const recent = shortest + index;
      return this.maximum(recent) + this.maximumOf(this.segment(recent, span), span - recent);
    });
  }

  protected callFit(values: Float64Array): Parameters {
    return this.definition.fit(this.copyOf(values), this.calls.settings);
  }

  protected callLogLikelihood(values: Float64Array, _: number, parameters: Parameters): number {
    return this.definition.logLikelihood(this.copyOf(values), parameters, this.calls.settings);
  }

  /** The observations of ages `from` to `to` − 1, after their lags. */
  private segment(from: number, to: number): Float64Array {
    const { series } = this;
    return series.subarray(series.length - to - (this.definition.lags ?? 0), series.length - from);
  }

  private copyOf(values: Float64Array): Float64Array {
    const { length } = values;
    if (length > this.space.length) this.space = new Float64Array(2 * length);
    this.copies[length] ??= this.space.subarray(0, length);
    this.copies[length].set(values);
    return this.copies[length];
  }
}

export class FitsOfSums extends UserFits<Float64Array> implements Fits {
  private series: Float64Array = new Float64Array(0);
  private running: RunningSums | undefined;
  // Plain arrays, which are quick to destructure.
  private readonly values: number[];
  private copy: number[] = [];

  constructor(
    calls: Calls,
    private readonly sums: SumsDefinition,
  ) {
    super(calls, "sums.");
    this.values = Array.from({ length: (calls.definition.lags ?? 0) + 1 }, () => 0.5);
  }

  /** How many sums there are. Known once a series is loaded. */
  get size(): number {
    return this.copy.length;
  }

  load(series: Float64Array): void {
    this.series = series;
    this.running?.forget();
    this.running ??= this.start();
  }

  window(length: number): Likelihood {
    return this.likelihoodOf((this.running as RunningSums).window(length), length);
  }

  maximum(length: number): number {
    return (this.running as RunningSums).maximum(length);
  }

  splits(span: number, shortest: number, longest: number): Float64Array {
    return (this.running as RunningSums).splits(span, shortest, longest);
  }

  protected callFit(sums: Float64Array, count: number): Parameters {
    return this.sums.fit(this.copyOf(sums), count, this.calls.settings);
  }

  protected callLogLikelihood(sums: Float64Array, count: number, parameters: Parameters): number {
    return this.sums.logLikelihood(this.copyOf(sums), count, parameters, this.calls.settings);
  }

  private copyOf(sums: Float64Array): number[] {
    for (let index = 0; index < sums.length; index++) this.copy[index] = sums[index];
    return this.copy;
  }

  private termsAt(age: number): ArrayLike<number> {
    const { values, series } = this;
    for (let index = 0; index < values.length; index++)
      values[index] = series[series.length - age - values.length + index];
    try {
      return this.sums.terms(values, this.calls.settings);
    } catch (error) {
      throw this.calls.thrown("sums.terms", error);
    }
  }

  private start(): RunningSums {
    const size = this.termsAt(0)?.length || 1;
    this.copy = Array.from({ length: size }, () => 0.5);
    return new RunningSums({
      size,
      terms: (age, into, at) => {
        const terms = this.termsAt(age);
        for (let index = 0; index < size; index++) {
          if (terms?.length !== size || !Number.isFinite(terms[index])) throw this.badTerms(terms, size);
          into[at + index] = terms[index];
        }
      },
      maximum: (sums, count) => this.maximumOf(sums, count),
    });
  }

  private badTerms(terms: ArrayLike<number>, size: number): Error {
    const found = terms?.length === undefined ? shown(terms) : `[${Array.from(terms).join(", ")}]`;
    const advice = `it must always return a list of ${counted(size, "finite number")}`;
    return this.calls.fault("sums.terms", `returned ${found} for ${shown(this.values)}`, advice);
  }
}

/** From sums where the model has them. */
export function fitsOf(calls: Calls): Fits {
  const { sums } = calls.definition;
  return sums ? new FitsOfSums(calls, sums) : new FitsOfValues(calls);
}

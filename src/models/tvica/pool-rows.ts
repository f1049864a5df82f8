// Rows drawn with replacement repeat, and a segment whose rows do not span every direction has no maximum likelihood.
// The statistic does not exist on such a series, so it is drawn again, from the next stream.
import { InputError } from "../../base/errors.js";
import { type Columns, mean, rootMeanSquare } from "../../base/numeric/columns.js";
import { type PhiloxKey, randomWords } from "../../base/numeric/philox.js";
import { poolIndex } from "../../lcp/pool.js";
import { seriesLength, type TvicaSettings } from "./settings.js";

/** A row adds a direction if this much of it lies outside those before. Components have a scale near 1. */
const MIN_NEW_PART = 1e-4;
/** A singular segment takes a weight past this, at which a GPU leaves the draw to the CPU. */
export const MAX_POOL_WEIGHT = 0.1 / MIN_NEW_PART;
const MAX_ATTEMPTS = 100;
const TRIAL_PARTS = 2000;
const TRIAL_KEY: PhiloxKey = [0, 0];

/** A pool's components, and the series that are drawn from them. shaders/tvica/sample.wgsl mirrors the first attempt. */
export class PoolRows {
  readonly size: number;
  /** E|z| over the root mean square, averaged over the components. Heavy tails make it small. */
  readonly meanSize: number;
  /** A row for each observation. */
  readonly values: Float64Array;
  private readonly picks: Int32Array;
  private readonly basis: Float64Array;
  private readonly words = new Uint32Array(4);

  constructor(
    private readonly settings: TvicaSettings,
    components: Columns,
  ) {
    const { dimension } = settings;
    this.size = components[0].length;
    this.values = new Float64Array(this.size * dimension).map(
      (_, at) => components[at % dimension][Math.floor(at / dimension)],
    );
    this.meanSize = mean(components.map((column) => mean(column.map(Math.abs)) / rootMeanSquare(column)));
    this.picks = new Int32Array(seriesLength(settings));
    this.basis = new Float64Array(dimension * dimension);
  }

  /** The row of each of a replication's observations, newest first. The answer lasts until the next call. */
  draw(key: PhiloxKey, replication: number): Int32Array {
    const { lengths, margin } = this.settings;
    // Every segment holds I_0 or a step's shortest older segment.
    const fits = (length: number, k: number) => (k ? this.spans(length - 1, length + margin) : this.spans(0, length));
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      this.pick(key, replication, attempt, this.picks.length);
      if (lengths.every(fits)) return this.picks;
    }
    throw new InputError("the table's pool has too few distinct rows for its shortest parts: calibrate again", "table");
  }

  /** An estimate of the share of series that are drawn again. */
  singularShare(): number {
    const { lengths, margin } = this.settings;
    const count = Math.min(margin + 1, lengths[0]);
    let regular = 0;
    for (let trial = 0; trial < TRIAL_PARTS; trial++) {
      this.pick(TRIAL_KEY, trial, 0, count);
      if (this.spans(0, count)) regular++;
    }
    return 1 - (regular / TRIAL_PARTS) ** (margin < lengths[0] ? lengths.length - 1 : 1);
  }

  /** One Philox call serves four observations. */
  private pick(key: PhiloxKey, replication: number, stream: number, count: number): void {
    const { picks, words, size } = this;
    for (let age = 0; age < count; age++) {
      if (age % 4 === 0) randomWords(key, replication, age >> 2, stream, words);
      picks[age] = poolIndex(words[age % 4], size);
    }
  }

  /** Whether observations `from` to `to − 1` span every direction, by Gram–Schmidt. */
  private spans(from: number, to: number): boolean {
    const { values, picks, basis } = this;
    const { dimension } = this.settings;
    let next = 0;
    for (let age = from; age < to && next < basis.length; age++) {
      for (let i = 0; i < dimension; i++) basis[next + i] = values[picks[age] * dimension + i];
      for (let earlier = 0; earlier < next; earlier += dimension) {
        let overlap = 0;
        for (let i = 0; i < dimension; i++) overlap += basis[next + i] * basis[earlier + i];
        for (let i = 0; i < dimension; i++) basis[next + i] -= overlap * basis[earlier + i];
      }
      let squares = 0;
      for (let i = 0; i < dimension; i++) squares += basis[next + i] * basis[next + i];
      const norm = Math.sqrt(squares);
      if (norm < MIN_NEW_PART) continue;
      for (let i = 0; i < dimension; i++) basis[next + i] /= norm;
      next += dimension;
    }
    return next === basis.length;
  }
}

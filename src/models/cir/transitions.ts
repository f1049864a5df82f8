/** The steps r → r' of a series, newest first, as the likelihood's running sums need them. */
export class Transitions {
  readonly before: Float64Array;
  /** r' − r. */
  readonly rise: Float64Array;
  /** (√r' − √r)². */
  readonly rootRiseSquared: Float64Array;
  /** ½ log(r'/r). */
  readonly halfLogRatio: Float64Array;
  /** log √(r r'). */
  readonly logMiddle: Float64Array;
  /** Transitions of like size share a bin. Bins are numbered from 0 as they first appear. */
  readonly bin: Int32Array;
  private readonly binOfCell = new Map<number, number>();

  /** With a `binWidth` of 0, every transition has a bin of its own. */
  constructor(
    readonly count: number,
    private readonly binWidth: number,
  ) {
    this.before = new Float64Array(count);
    this.rise = new Float64Array(count);
    this.rootRiseSquared = new Float64Array(count);
    this.halfLogRatio = new Float64Array(count);
    this.logMiddle = new Float64Array(count);
    this.bin = new Int32Array(count);
  }

  /** Takes `count + 1` positive rates, oldest first. */
  load(rates: Float64Array): this {
    let after = rates[this.count];
    let logAfter = Math.log(after);
    let rootAfter = Math.sqrt(after);
    for (let lag = 0; lag < this.count; lag++) {
      const before = rates[this.count - 1 - lag];
      const logBefore = Math.log(before);
      const rootBefore = Math.sqrt(before);
      this.before[lag] = before;
      this.rise[lag] = after - before;
      this.rootRiseSquared[lag] = (rootAfter - rootBefore) * (rootAfter - rootBefore);
      this.halfLogRatio[lag] = 0.5 * (logAfter - logBefore);
      this.logMiddle[lag] = 0.5 * (logAfter + logBefore);
      after = before;
      logAfter = logBefore;
      rootAfter = rootBefore;
    }
    this.assignBins();
    return this;
  }

  private assignBins(): void {
    const { binOfCell, binWidth, logMiddle, bin } = this;
    binOfCell.clear();
    let lastCell = 0;
    for (let lag = 0; lag < this.count; lag++) {
      // Cells are measured from the newest transition, so that a change of units moves no transition to another.
      const cell = binWidth > 0 ? Math.floor((logMiddle[lag] - logMiddle[0]) / binWidth + 0.5) | 0 : lag;
      if (lag > 0 && cell === lastCell) {
        bin[lag] = bin[lag - 1];
        continue;
      }
      if (!binOfCell.has(cell)) binOfCell.set(cell, binOfCell.size);
      bin[lag] = binOfCell.get(cell) as number;
      lastCell = cell;
    }
  }
}

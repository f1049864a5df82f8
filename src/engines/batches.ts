import type { Range } from "./backend.js";

/** Takes the rows of one range. Ranges arrive whole, and in the order in which they were asked for. */
export type Receiver = (range: Range, rows: Float32Array) => void | Promise<void>;

/** Either a piece of one range or several whole, adjacent ranges. */
export interface Batch extends Range {
  firstRange: number;
}

/** Cuts ranges into batches of whatever size is wanted, and puts the results back together. */
export class BatchQueue {
  /** Replications whose rows are back, in order or not. */
  done = 0;
  readonly total: number;
  private nextRange = 0;
  private takenOfRange = 0;
  private taken = 0;
  private delivered = 0;
  private delivery: Promise<void> = Promise.resolve();
  private readonly returned: Batch[] = [];
  private readonly assembling = new Map<number, { rows: Float32Array; missing: number }>();

  constructor(
    private readonly ranges: Range[],
    private readonly width: number,
    private readonly receive: Receiver,
  ) {
    this.total = ranges.reduce((sum, range) => sum + range.count, 0);
  }

  get untaken(): number {
    return this.total - this.taken;
  }

  take(size: number): Batch | undefined {
    const again = this.returned.shift();
    if (again || this.nextRange === this.ranges.length) return again;
    const range = this.ranges[this.nextRange];
    const batch = { firstRange: this.nextRange, first: range.first + this.takenOfRange, count: 0 };
    if (this.takenOfRange > 0 || size < range.count) {
      batch.count = Math.min(size, range.count - this.takenOfRange);
      this.takenOfRange = (this.takenOfRange + batch.count) % range.count;
      if (this.takenOfRange === 0) this.nextRange++;
    } else {
      for (let next = range; next?.first === batch.first + batch.count; next = this.ranges[++this.nextRange]) {
        if (batch.count + next.count > size) break;
        batch.count += next.count;
      }
    }
    this.taken += batch.count;
    return batch;
  }

  /** Queues a batch that was lost with its device. */
  giveBack(batch: Batch): void {
    this.returned.push(batch);
  }

  /** Resolves when the receiver has taken all that is now in order, so a slow receiver holds the engine back. */
  finish(batch: Batch, rows: Float32Array): Promise<void> {
    for (let index = batch.firstRange, at = 0; at < rows.length; index++) {
      const range = this.ranges[index];
      const length = range.count * this.width;
      const piece = rows.subarray(at, at + length);
      at += length;
      if (piece.length === length) {
        this.assembling.set(index, { rows: piece, missing: 0 });
        continue;
      }
      const part = this.assembling.get(index) ?? { rows: new Float32Array(length), missing: range.count };
      part.rows.set(piece, (batch.first - range.first) * this.width);
      part.missing -= batch.count;
      this.assembling.set(index, part);
    }
    this.done += batch.count;
    this.delivery = this.delivery.then(() => this.deliverWholeRanges());
    return this.delivery;
  }

  private async deliverWholeRanges(): Promise<void> {
    for (let part = this.assembling.get(this.delivered); part?.missing === 0; ) {
      this.assembling.delete(this.delivered);
      await this.receive(this.ranges[this.delivered], part.rows);
      part = this.assembling.get(++this.delivered);
    }
  }
}

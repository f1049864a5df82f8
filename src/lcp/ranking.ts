import type { Draws } from "./draws.js";
import { Gathering } from "./gathering.js";
import { RANK_KEYS } from "./slices.js";

/** Draws from which the key at a given depth is estimated. */
const SAMPLE_SIZE = 2048;

/**
 * Puts draws in the order of falling T_k, and leaves ties as they were. It sorts the bare numbers, which needs no
 * comparing function, and then finds each draw's place among them.
 */
export function sortExactly(draws: Draws, k: number, run: Int32Array): void {
  const values = new Float64Array(run.length);
  for (let at = 0; at < run.length; at++) values[at] = -draws.statistic(run[at], k);
  const sorted = values.toSorted();
  const unsorted = run.slice();
  const ties = new Int32Array(run.length);
  for (let at = 0; at < run.length; at++) {
    let place = 0;
    for (let left = run.length; left > 1; left -= left >> 1) {
      place += (left >> 1) * +(sorted[place + (left >> 1) - 1] < values[at]);
    }
    run[place + ties[place]++] = unsorted[at];
  }
}

/**
 * The draws that reach step k, by falling statistic. Only as much of the tail as is asked for is gathered, by a
 * counting sort on rank keys, and a run of equal keys is put in exact order only when a rank in it is asked for.
 */
export class Ranking {
  private readonly runEnds: number[] = [];
  private readonly sortedRuns = new Set<number>();
  private lowestGatheredKey = RANK_KEYS;
  private gathered = 0;

  /**
   * `rejectedAt` is 0 for each of the `size` draws that have survived so far. `order` is scratch space with room for
   * every draw.
   */
  constructor(
    private readonly draws: Draws,
    private readonly k: number,
    private readonly rejectedAt: Uint8Array,
    readonly size: number,
    readonly order: Int32Array,
    private readonly expectedDepth: number,
  ) {}

  /** The end of the run that holds `rank`. Up to there, `order` has the right draws, if not yet in exact order. */
  runEnd(rank: number): number {
    return this.runEnds[this.runAt(rank)];
  }

  /** The draw with exactly this rank, counted from 0. Ties go by replication. */
  drawAt(rank: number): number {
    const run = this.runAt(rank);
    if (!this.sortedRuns.has(run)) {
      sortExactly(this.draws, this.k, this.order.subarray(run > 0 ? this.runEnds[run - 1] : 0, this.runEnds[run]));
      this.sortedRuns.add(run);
    }
    return this.order[rank];
  }

  statisticAt(rank: number): number {
    return this.draws.statistic(this.drawAt(rank), this.k);
  }

  private runAt(rank: number): number {
    for (let depth = Math.max(rank + 1, this.expectedDepth); rank >= this.gathered && this.lowestGatheredKey > 0; ) {
      depth = Math.max(depth, 2 * this.gathered);
      this.gather(depth);
      depth *= 2;
    }
    let [low, high] = [0, this.runEnds.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.runEnds[middle] > rank) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** About the key at this depth. A poor guess costs time, and changes no result. */
  private estimateKey(depth: number): number {
    const { draws, rejectedAt } = this;
    if (depth >= this.size || this.size <= SAMPLE_SIZE) return 0;
    const sample = new Uint16Array(SAMPLE_SIZE);
    for (let block = 0, taken = 0; taken < SAMPLE_SIZE; block++) {
      const keys = draws.blocks[block].keysOf(this.k);
      for (let row = 0; row < keys.length && taken < SAMPLE_SIZE; row++) {
        if (rejectedAt[block * draws.blockSize + row] === 0) sample[taken++] = keys[row];
      }
    }
    return sample.sort()[Math.floor(SAMPLE_SIZE * (1 - depth / this.size))];
  }

  private gather(depth: number): void {
    const { blocks, blockSize } = this.draws;
    const lowest = this.estimateKey(depth);
    if (lowest >= this.lowestGatheredKey) return;
    const expected = Math.min(this.size - this.gathered, Math.ceil(1.25 * (depth - this.gathered)));
    const gathering = new Gathering(lowest, this.lowestGatheredKey - 1, expected);
    for (const [index, block] of blocks.entries())
      gathering.add(block.keysOf(this.k), index * blockSize, this.rejectedAt);
    gathering.sortInto(this.order, this.gathered, this.runEnds);
    this.lowestGatheredKey = lowest;
    this.gathered += gathering.count;
  }
}

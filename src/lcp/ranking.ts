import { type Draws, RANK_KEYS } from "./draws.js";

/**
 * The draws that reach step k, by falling statistic. Only as much of the tail as is asked for is gathered, by a
 * counting sort on rank keys, and a run of equal keys is put in exact order only when a rank in it is asked for.
 */
export class Ranking {
  readonly size: number;
  /** The rank at which each key's run starts; the run of key − 1 follows it. */
  private readonly starts = new Int32Array(RANK_KEYS);
  private readonly counts = new Int32Array(RANK_KEYS);
  private readonly sortedKeys = new Set<number>();
  private lowestGatheredKey = RANK_KEYS;
  private gathered = 0;

  /** `rejectedAt` is 0 for a draw that has survived so far. `order` is scratch space with room for every draw. */
  constructor(
    private readonly draws: Draws,
    private readonly k: number,
    private readonly rejectedAt: Uint8Array,
    readonly order: Int32Array,
    private readonly expectedDepth: number,
  ) {
    const { counts, starts } = this;
    draws.blocks.forEach(({ rankKeys, count }, index) => {
      const [first, from] = [index * draws.blockSize, (k - 1) * count];
      for (let row = 0; row < count; row++) counts[rankKeys[from + row]] += rejectedAt[first + row] === 0 ? 1 : 0;
    });
    let rank = 0;
    for (let key = RANK_KEYS - 1; key >= 0; key--) {
      starts[key] = rank;
      rank += counts[key];
    }
    this.size = rank;
  }

  /** The end of the run that holds `rank`. Up to there, `order` has the right draws, if not yet in exact order. */
  runEnd(rank: number): number {
    if (rank >= this.gathered) this.gather(Math.max(rank + 1, 3 * this.gathered, this.expectedDepth));
    const key = this.keyAt(rank);
    return this.starts[key] + this.counts[key];
  }

  /** The draw with exactly this rank, counted from 0. Ties go by replication. */
  drawAt(rank: number): number {
    const end = this.runEnd(rank);
    const key = this.keyAt(rank);
    if (!this.sortedKeys.has(key)) {
      const { draws, k } = this;
      const run = this.order.subarray(this.starts[key], end);
      const entries = Array.from(run, (draw) => ({ draw, statistic: draws.statistic(draw, k) }));
      run.set(entries.sort((a, b) => b.statistic - a.statistic).map(({ draw }) => draw));
      this.sortedKeys.add(key);
    }
    return this.order[rank];
  }

  statisticAt(rank: number): number {
    return this.draws.statistic(this.drawAt(rank), this.k);
  }

  private keyAt(rank: number): number {
    let [low, high] = [0, RANK_KEYS - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= rank) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private gather(depth: number): void {
    const { draws, k, rejectedAt, order } = this;
    const lowest = this.keyAt(Math.min(depth, this.size) - 1);
    const span = this.lowestGatheredKey - lowest;
    const next = this.starts.slice(lowest, lowest + span);
    draws.blocks.forEach(({ rankKeys, count }, index) => {
      const [first, from] = [index * draws.blockSize, (k - 1) * count];
      for (let row = 0; row < count; row++) {
        const place = rankKeys[from + row] - lowest;
        if (place >= 0 && place < span && rejectedAt[first + row] === 0) order[next[place]++] = first + row;
      }
    });
    this.lowestGatheredKey = lowest;
    this.gathered = this.starts[lowest] + this.counts[lowest];
  }
}

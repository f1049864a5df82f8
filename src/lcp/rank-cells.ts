// Sorts draws into the cells of a grid of ranks. A rank key settles the cell of nearly every draw, so only the runs of
// equal keys that hold a rank of the grid are put in exact order.
import type { Draws } from "./draws.js";
import { sortExactly } from "./ranking.js";
import { RANK_KEYS } from "./slices.js";

/** Stands for the cell of a key whose run holds a rank of the grid. */
const UNSETTLED = 255;

/** Returns the highest key. */
function countKeys(keys: Uint16Array, counts: Int32Array): number {
  let highest = 0;
  for (let row = 0; row < keys.length; row++) {
    counts[keys[row]]++;
    if (keys[row] > highest) highest = keys[row];
  }
  return highest;
}

/** For each draw, the first cell that it has reached in any of the steps so far. Cell c ends at rank `ranks[c]`. */
export class RankCells {
  private readonly cells: Uint8Array;
  private readonly order: Int32Array;
  private readonly cellOfKey = new Uint8Array(RANK_KEYS);
  /** The draws with each key, and then the next free rank of an unsettled one. */
  private readonly tally = new Int32Array(RANK_KEYS);

  /** `ranks` rise from 1 to the count of the draws. */
  constructor(
    private readonly draws: Draws,
    private readonly ranks: number[],
  ) {
    this.cells = new Uint8Array(draws.count).fill(ranks.length - 1);
    this.order = new Int32Array(draws.count);
  }

  /** Takes in step k, and returns its statistic at each rank of the grid. */
  addStep(k: number): number[] {
    const { draws, ranks, order, cells } = this;
    const runs = this.settleKeys(k);
    for (const [index, block] of draws.blocks.entries()) this.place(block.keysOf(k), index * draws.blockSize);
    let cell = 0;
    for (const { start, end } of runs) {
      sortExactly(draws, k, order.subarray(start, end));
      for (let rank = start; rank < end; rank++) {
        if (cell < cells[order[rank]]) cells[order[rank]] = cell;
        if (rank + 1 === ranks[cell]) cell++;
      }
    }
    return ranks.map((rank) => draws.statistic(order[rank - 1], k));
  }

  /** The draws that have reached each rank of the grid. */
  reached(): Int32Array {
    const { cells } = this;
    const counts = new Int32Array(this.ranks.length);
    for (let draw = 0; draw < cells.length; draw++) counts[cells[draw]]++;
    for (let cell = 1; cell < counts.length; cell++) counts[cell] += counts[cell - 1];
    return counts;
  }

  /** Returns the ranks, counted from 0, of the unsettled runs. */
  private settleKeys(k: number): { start: number; end: number }[] {
    const { draws, ranks, tally, cellOfKey } = this;
    tally.fill(0);
    const highest = draws.blocks.reduce((key, block) => Math.max(key, countKeys(block.keysOf(k), tally)), 0);
    const runs = [];
    for (let key = highest, start = 0, cell = 0; start < draws.count; key--) {
      const end = start + tally[key];
      cellOfKey[key] = end < ranks[cell] ? cell : UNSETTLED;
      if (end >= ranks[cell]) runs.push({ start, end });
      while (cell < ranks.length && ranks[cell] <= end) cell++;
      tally[key] = start;
      start = end;
    }
    return runs;
  }

  private place(keys: Uint16Array, first: number): void {
    const { cells, order, tally, cellOfKey } = this;
    for (let row = 0; row < keys.length; row++) {
      const cell = cellOfKey[keys[row]];
      if (cell === UNSETTLED) order[tally[keys[row]]++] = first + row;
      // The lesser of the two, without a branch to mispredict.
      const excess = cells[first + row] - cell;
      cells[first + row] = cell + (excess & (excess >> 31));
    }
  }
}

/** Medians are taken over this many places at most, evenly spread. */
const SAMPLE = 2000;

/** NaN if there are no values. It selects, since sorting would be most of the screen's time on a wide file. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const all = new Float64Array(values);
  const rank = Math.floor(share * (all.length - 1));
  for (let low = 0, high = all.length - 1, round = 1; low < high; round++) {
    // The place wanders, or a price that rises and then falls would take quadratic time.
    const pivot = all[low + Math.floor(((round * Math.SQRT2) % 1) * (high - low))];
    let [left, right] = [low, high];
    while (left <= right) {
      while (all[left] < pivot) left++;
      while (all[right] > pivot) right--;
      if (left > right) break;
      const kept = all[left];
      all[left++] = all[right];
      all[right--] = kept;
    }
    if (right < rank) low = left;
    if (left > rank) high = right;
  }
  return all[rank] ?? Number.NaN;
}

export const median = (values: ArrayLike<number>) => quantile(values, 0.5);

/** What `measure` gives at places from 0 up to `count`, less any NaN. */
export function sampled(count: number, measure: (at: number) => number): number[] {
  const size = Math.max(0, Math.min(count, SAMPLE));
  const values: number[] = [];
  for (let at = 0; at < size; at++) {
    const value = measure(Math.floor((at * count) / size));
    if (!Number.isNaN(value)) values.push(value);
  }
  return values;
}

/** The median distance between values `lag` apart. */
export function usualMove(column: Float64Array, lag = 1): number {
  return median(sampled(column.length - lag, (at) => Math.abs(column[at + lag] - column[at])));
}

/** The smallest change that is not zero, which shows how coarsely the values are rounded. */
export function tickOf(column: Float64Array): number {
  let tick = Number.POSITIVE_INFINITY;
  for (let at = 1; at < column.length; at++) {
    const move = Math.abs(column[at] - column[at - 1]);
    if (move > 0 && move < tick) tick = move;
  }
  return tick;
}

/** Returns change sign about every other day. Prices do so only at a bad value. */
const MIN_SIGN_CHANGES = 0.1;

export function changesSignOften(column: Float64Array): boolean {
  const moves = column.filter((value) => value !== 0);
  const changes = moves.subarray(1).filter((value, index) => value > 0 !== moves[index] > 0).length;
  return changes > 0 && changes >= MIN_SIGN_CHANGES * moves.length;
}

import { mean } from "../base/numeric/columns.js";

/** Sample quantiles, interpolated between the order statistics. */
export function quantilesOf(values: ArrayLike<number>, probabilities: number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return probabilities.map((probability) => {
    const place = probability * (sorted.length - 1);
    const below = Math.floor(place);
    return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
  });
}

export function medianOf(values: ArrayLike<number>): number {
  return quantilesOf(values, [0.5])[0];
}

/** A box for a plot, with whiskers that leave out this share at each end. */
export function boxOf(x: string, values: ArrayLike<number>, tail: number) {
  const [low, q1, median, q3, high] = quantilesOf(values, [tail, 0.25, 0.5, 0.75, 1 - tail]);
  return { x, low, q1, median, q3, high };
}

export function shareWhere<Item>(items: Item[], holds: (item: Item, index: number) => boolean): number {
  return items.filter(holds).length / items.length;
}

/** With mean 0 and mean square 1. */
export function standardised(values: Float64Array): Float64Array {
  const centre = mean(values);
  const spread = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
  return values.map((value) => (value - centre) / spread);
}

/** cum(z_i, z_j, z_k, z_l) of the standardised columns, for every i ≤ j ≤ k ≤ l that are not all equal. */
export function crossCumulants(columns: Float64Array[]): number[] {
  const z = columns.map(standardised);
  const products = z.map((one) => z.map((other) => one.map((value, t) => value * other[t])));
  const second = products.map((row) => row.map(mean));
  const cumulants: number[] = [];
  for (let i = 0; i < z.length; i++) {
    for (let j = i; j < z.length; j++) {
      for (let k = j; k < z.length; k++) {
        for (let l = Math.max(k, i + 1); l < z.length; l++) {
          const fourth = products[i][j].reduce((sum, value, t) => sum + value * products[k][l][t], 0) / z[0].length;
          const pairings = second[i][j] * second[k][l] + second[i][k] * second[j][l] + second[i][l] * second[j][k];
          cumulants.push(fourth - pairings);
        }
      }
    }
  }
  return cumulants;
}

// Least squares from the running sums of (x, y)(x, y)', which are held as a lower triangle, row by row.

/** A term is left out of a fit when the terms before it explain all but this share of its sum of squares. */
const REDUNDANT = 1e-10;

export class LeastSquares {
  readonly size: number;
  /** The smallest such share among the terms that were kept, in all fits so far. */
  minShare = 1;
  private readonly lower: Float64Array;
  private readonly remainders: Float64Array;
  private readonly inversePivots: Float64Array;

  /** `width` counts the terms and the response. */
  constructor(private readonly width: number) {
    this.size = (width * (width + 1)) / 2;
    this.lower = new Float64Array(this.size);
    this.remainders = new Float64Array(width);
    this.inversePivots = new Float64Array(width);
  }

  writeProducts(row: Float64Array, into: Float64Array, first: number): void {
    for (let i = 0, at = first; i < this.width; i++) for (let j = 0; j <= i; j++) into[at++] = row[i] * row[j];
  }

  /** Factors the sums as L D Lᵀ, whose last pivot is the residual sum of squares. */
  residualSum(sums: Float64Array): number {
    const { lower, remainders, inversePivots, width } = this;
    for (let i = 0, row = 0; ; row += ++i) {
      let pivot = sums[row + i];
      for (let j = 0, above = 0; j < i; above += ++j) {
        let remainder = sums[row + j];
        for (let k = 0; k < j; k++) remainder -= remainders[k] * lower[above + k];
        remainders[j] = remainder;
        lower[row + j] = remainder * inversePivots[j];
        pivot -= remainder * lower[row + j];
      }
      if (i === width - 1) return Math.max(pivot, 0);
      const share = pivot / sums[row + i];
      inversePivots[i] = share > REDUNDANT ? 1 / pivot : 0;
      if (share > REDUNDANT && share < this.minShare) this.minShare = share;
    }
  }
}

/** The largest normal log-likelihood of `count` residuals whose variance may not fall below `minVariance`. */
export function normalMaximum(residualSum: number, count: number, minVariance: number): number {
  const variance = Math.max(residualSum / count, minVariance);
  return -0.5 * (count * Math.log(2 * Math.PI * variance) + residualSum / variance);
}

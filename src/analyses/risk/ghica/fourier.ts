import FFT from "fft.js";
import type { TailRisk } from "../../../base/numeric/distributions.js";
import { type Distribution, MAX_TERMS, type Point, solveTailRisk, type Transform, taper } from "./inversion.js";

const MIN_GRID = 256;

const transforms = new Map<number, FFT>();

function transformOf(size: number): FFT {
  const transform = transforms.get(size) ?? new FFT(size);
  transforms.set(size, transform);
  return transform;
}

/**
 * A distribution on [low, high] as the Fourier series that its characteristic function gives. The FFT puts the density
 * and the distribution function on a grid; quantiles found there are then polished on the series itself.
 */
export class FourierDistribution implements Distribution {
  private readonly width: number;
  /** Real and imaginary parts of E exp(iu(X − low)) at u = 2πk / width, for k = 1, 2, … */
  private readonly terms: number[] = [];
  private gridCdf: Float64Array | undefined;

  /** `accuracy` is the absolute error allowed in a probability. */
  constructor(
    logCharacteristic: Transform,
    private readonly low: number,
    high: number,
    accuracy: number,
  ) {
    this.width = high - low;
    for (let k = 1; k <= MAX_TERMS; k++) {
      const u = (2 * Math.PI * k) / this.width;
      const { re, im } = logCharacteristic(u);
      const size = Math.exp(re);
      if (size < accuracy * k) return;
      this.terms.push(size * Math.cos(im - u * low), size * Math.sin(im - u * low));
    }
    taper(this.terms);
  }

  /** The density at evenly spaced points from `low` on. */
  density(minPoints = MIN_GRID): { x: number[]; y: number[] } {
    const sums = this.sumOnGrid(() => 1, minPoints);
    const x = Array.from({ length: sums.length / 2 }, (_, point) => this.low + (2 * point * this.width) / sums.length);
    return { x, y: x.map((_, point) => Math.max(0, (1 + 2 * sums[2 * point]) / this.width)) };
  }

  tailRisk(probability: number): TailRisk {
    this.gridCdf ??= this.cdfOnGrid();
    const cells = this.gridCdf.length - 1;
    const cell = this.gridCdf.findIndex((cdf) => cdf >= probability);
    const edge = (point: number) => this.low + (this.width * point) / cells;
    return solveTailRisk((x) => this.at(x), probability, [edge(cell - 1), edge(cell)]);
  }

  /** Σ weight(k) · term_k · exp(−2πik · point / size) at every point of the grid, as complex numbers. */
  private sumOnGrid(weight: (k: number) => number, minPoints: number): Float64Array {
    const size = 2 ** Math.ceil(Math.log2(Math.max(minPoints, this.terms.length)));
    const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    for (let at = 0; at < this.terms.length; at++) input[at + 2] = this.terms[at] * weight(1 + (at >> 1));
    transformOf(size).transform(output, input);
    return output;
  }

  private cdfOnGrid(): Float64Array {
    const sums = this.sumOnGrid((k) => 1 / (Math.PI * k), MIN_GRID);
    const cells = sums.length / 2;
    const cdf = new Float64Array(cells + 1).fill(1);
    for (let point = 0; point < cells; point++) cdf[point] = point / cells + sums[1] - sums[2 * point + 1];
    return cdf;
  }

  private at(x: number): Point {
    const share = (x - this.low) / this.width;
    let [density, cdf, integral] = [1, share, (share * share) / 2];
    for (let k = 1; 2 * k <= this.terms.length; k++) {
      const [re, im] = [this.terms[2 * k - 2], this.terms[2 * k - 1]];
      const u = 2 * Math.PI * k;
      const [cos, sin] = [Math.cos(u * share), Math.sin(u * share)];
      density += 2 * (re * cos + im * sin);
      cdf += (2 * (re * sin + im * (1 - cos))) / u;
      integral += (2 * (re * (1 - cos) + im * (u * share - sin))) / (u * u);
    }
    return { density: density / this.width, cdf, integral: integral * this.width };
  }
}

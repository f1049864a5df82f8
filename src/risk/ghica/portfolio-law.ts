import { scaleTailRisk, type TailRisk } from "../../numeric/distributions.js";
import {
  type Hyperbolic,
  hyperbolicCumulant,
  hyperbolicLogCharacteristic,
  type LogCharacteristic,
} from "../../numeric/hyperbolic.js";
import { FourierDistribution } from "./fourier.js";

/** The error allowed in a tail probability, as a share of it. Rounding sets the floor. */
const RELATIVE_ACCURACY = 1e-8;
const BEST_ACCURACY = 1e-16;

/** Weighted sums of independent innovations, each with its own standardised law. */
export class PortfolioLaw {
  private readonly characteristics: LogCharacteristic[];

  constructor(private readonly laws: Hyperbolic[]) {
    this.characteristics = laws.map(hyperbolicLogCharacteristic);
  }

  /** The risk of Σ exposures[j] · ε_j, summed over `horizon` independent periods. */
  tailRisks(exposures: number[], horizon: number, probabilities: number[]): TailRisk[] {
    const spread = Math.hypot(...exposures) * Math.sqrt(horizon);
    if (spread === 0) return probabilities.map(() => ({ valueAtRisk: 0, expectedShortfall: 0 }));
    const rarest = Math.min(...probabilities.map((probability) => Math.min(probability, 1 - probability)));
    const scaled = exposures.map((exposure) => exposure / spread);
    const distribution = this.distribution(scaled, horizon, Math.max(RELATIVE_ACCURACY * rarest, BEST_ACCURACY));
    return probabilities.map((probability) => scaleTailRisk(distribution.tailRisk(probability), spread));
  }

  /** The density of that sum within `reach` standard deviations of zero. */
  density(exposures: number[], horizon: number, reach: number): { x: number[]; y: number[] } {
    const spread = Math.hypot(...exposures) * Math.sqrt(horizon);
    if (spread === 0) return { x: [], y: [] };
    const scaled = exposures.map((exposure) => exposure / spread);
    const { x, y } = this.distribution(scaled, horizon, 1e-10).density(1024);
    const near = x.flatMap((value, point) => (Math.abs(value) <= reach ? [point] : []));
    return { x: near.map((point) => x[point] * spread), y: near.map((point) => y[point] / spread) };
  }

  private distribution(exposures: number[], horizon: number, accuracy: number): FourierDistribution {
    const sum = { re: 0, im: 0 };
    const logCharacteristic = (u: number) => {
      sum.re = 0;
      sum.im = 0;
      for (let j = 0; j < exposures.length; j++) this.characteristics[j](u * exposures[j], sum);
      sum.re *= horizon;
      sum.im *= horizon;
      return sum;
    };
    const mirrored = exposures.map((exposure) => -exposure);
    const [low, high] = [-this.reach(mirrored, horizon, accuracy), this.reach(exposures, horizon, accuracy)];
    return new FourierDistribution(logCharacteristic, low, high, accuracy);
  }

  /** A point that a sum of variance 1 passes with less than `probability`, by Chernoff's bound. */
  private reach(exposures: number[], horizon: number, probability: number): number {
    const { laws } = this;
    const decays = exposures.map(
      (exposure, j) => (laws[j].alpha - Math.sign(exposure) * laws[j].beta) / Math.abs(exposure),
    );
    const bestIfNormal = Math.sqrt(-2 * Math.log(probability));
    const steepest = Math.min(0.95 * Math.min(...decays), bestIfNormal);
    const bound = (s: number) => {
      const cumulant = exposures.reduce((sum, exposure, j) => sum + hyperbolicCumulant(laws[j], s * exposure), 0);
      return (horizon * cumulant - Math.log(probability)) / s;
    };
    return Math.min(bound(steepest), bound(0.6 * steepest));
  }
}

import { scaleTailRisk, type TailRisk } from "../../../base/numeric/distributions.js";
import {
  type Hyperbolic,
  hyperbolicCumulant,
  hyperbolicLogCharacteristic,
  type LogCharacteristic,
} from "../../../base/numeric/hyperbolic.js";
import { FourierDistribution } from "./fourier.js";
import { GradedDistribution, gradedNodes } from "./graded.js";
import type { Distribution, Transform } from "./inversion.js";

/** The error allowed in a tail probability, as a share of it. Rounding sets the floor. */
const RELATIVE_ACCURACY = 1e-8;
const BEST_ACCURACY = 1e-16;
/** The FFT gives way once its frequencies would have to be this many times closer than graded ones. */
const WORTH_GRADING = 4;

/** The density is for plots. Its grid ends at this multiple of the part shown, however long the tails are. */
const DENSITY_RANGE = 8;
const DENSITY_ACCURACY = 1e-10;
const DENSITY_POINTS = 2048;

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

function withVarianceOne(exposures: number[], horizon: number): number[] {
  const length = Math.hypot(...exposures);
  return exposures.map((exposure) => exposure / length / Math.sqrt(horizon));
}

/** Weighted sums of independent innovations, each with its own standardised law. */
export class PortfolioLaw {
  private readonly characteristics: LogCharacteristic[];
  /** By horizon. A lone asset asks the same question every day, once its scale is taken out. */
  private readonly latest = new Map<number, { question: string; risks: TailRisk[] }>();

  constructor(private readonly laws: Hyperbolic[]) {
    this.characteristics = laws.map(hyperbolicLogCharacteristic);
  }

  /** The risk of Σ exposures[j] · ε_j, summed over `horizon` independent periods. */
  tailRisks(exposures: number[], horizon: number, probabilities: number[]): TailRisk[] {
    const spread = Math.hypot(...exposures) * Math.sqrt(horizon);
    if (spread === 0) return probabilities.map(() => ({ valueAtRisk: 0, expectedShortfall: 0 }));
    const scaled = withVarianceOne(exposures, horizon);
    const question = `${scaled} ${probabilities}`;
    let known = this.latest.get(horizon);
    if (known?.question !== question) {
      const minProbability = Math.min(...probabilities.map((probability) => Math.min(probability, 1 - probability)));
      const distribution = this.distribution(scaled, horizon, minProbability);
      known = { question, risks: probabilities.map((probability) => distribution.tailRisk(probability)) };
      this.latest.set(horizon, known);
    }
    return known.risks.map((risk) => scaleTailRisk(risk, spread));
  }

  /** The density of that sum within `reach` standard deviations of zero. */
  density(exposures: number[], horizon: number, reach: number): { x: number[]; y: number[] } {
    const spread = Math.hypot(...exposures) * Math.sqrt(horizon);
    if (spread === 0) return { x: [], y: [] };
    const scaled = withVarianceOne(exposures, horizon);
    const [low, high] = this.range(scaled, horizon, DENSITY_ACCURACY).map((end) => clamp(end, DENSITY_RANGE * reach));
    const series = new FourierDistribution(this.transform(scaled, horizon), low, high, DENSITY_ACCURACY);
    const { x, y } = series.density(DENSITY_POINTS);
    const stride = Math.ceil(x.length / DENSITY_POINTS / 2);
    const near = x.flatMap((value, point) => (Math.abs(value) <= reach && point % stride === 0 ? [point] : []));
    return { x: near.map((point) => x[point] * spread), y: near.map((point) => y[point] / spread) };
  }

  private distribution(exposures: number[], horizon: number, minProbability: number): Distribution {
    const accuracy = Math.max(RELATIVE_ACCURACY * minProbability, BEST_ACCURACY);
    const transform = this.transform(exposures, horizon);
    const [low, high] = this.range(exposures, horizon, accuracy);
    const { scale, step } = gradedNodes(minProbability, accuracy);
    return scale * step > (WORTH_GRADING * 2 * Math.PI) / (high - low)
      ? new GradedDistribution(transform, minProbability, accuracy)
      : new FourierDistribution(transform, low, high, accuracy);
  }

  private transform(exposures: number[], horizon: number): Transform {
    const sum = { re: 0, im: 0 };
    return (u) => {
      sum.re = 0;
      sum.im = 0;
      for (let j = 0; j < exposures.length; j++) this.characteristics[j](u * exposures[j], sum);
      sum.re *= horizon;
      sum.im *= horizon;
      return sum;
    };
  }

  private range(exposures: number[], horizon: number, accuracy: number): [number, number] {
    const mirrored = exposures.map((exposure) => -exposure);
    return [-this.reach(mirrored, horizon, accuracy), this.reach(exposures, horizon, accuracy)];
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

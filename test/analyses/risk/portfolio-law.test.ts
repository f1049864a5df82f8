import { expect, test } from "vitest";
import { FourierDistribution } from "../../../src/analyses/risk/ghica/fourier.js";
import { GradedDistribution } from "../../../src/analyses/risk/ghica/graded.js";
import { PortfolioLaw } from "../../../src/analyses/risk/ghica/portfolio-law.js";
import {
  hyperbolicLogCharacteristic,
  hyperbolicLogDensity,
  standardHyperbolic,
} from "../../../src/base/numeric/hyperbolic.js";
import { hyperbolicTails } from "../../../src/base/numeric/hyperbolic-tails.js";
import { standardNig } from "../../../src/base/numeric/nig.js";
import { expectNear, randomSource } from "./market.js";

const SIZES = [1e-4, 1, 100];

const nigOf = ([alpha, beta]) => ({ lambda: -0.5, ...standardNig(alpha, beta) });

/** From the density alone: the quantile by bisection, and the mean beyond it by Simpson's rule in log distance. */
function exactRisk(law, probability) {
  let [low, high] = [-2000, 2000];
  while (high - low > 1e-11) {
    const middle = (low + high) / 2;
    if (hyperbolicTails(law, middle).lower < probability) low = middle;
    else high = middle;
  }
  const logDensity = hyperbolicLogDensity(law);
  let excess = 0;
  for (let i = -3000; i <= 2400; i++) {
    const distance = Math.exp(i / 200);
    excess += ((i % 2 ? 4 : 2) * distance ** 2 * Math.exp(logDensity(low - distance))) / 600;
  }
  return { valueAtRisk: -low, expectedShortfall: excess / probability - low };
}

function expectRisks(laws, exposures, horizon, sum, probabilities) {
  const exact = probabilities.map((probability) => exactRisk(sum, probability));
  for (const size of SIZES) {
    const scaled = exposures.map((exposure) => exposure * size);
    for (const [at, found] of new PortfolioLaw(laws).tailRisks(scaled, horizon, probabilities).entries()) {
      expectNear(found.valueAtRisk, size * exact[at].valueAtRisk, 1e-6);
      expectNear(found.expectedShortfall, size * exact[at].expectedShortfall, 1e-6);
    }
  }
}

test.each([
  { shape: [1.5, 0], count: 1, horizon: 1, side: 1 },
  { shape: [1.21, -0.21], count: 20, horizon: 1, side: 1 },
  { shape: [0.7, 0.4], count: 3, horizon: 10, side: -1 },
  { shape: [0.05, 0], count: 1, horizon: 1, side: 1 },
  { shape: [2, -1.9], count: 2, horizon: 1, side: 1 },
  { shape: [50, 47], count: 50, horizon: 250, side: 1 },
])("$count like NIGs $shape over $horizon days have the closed form's risk", ({ shape, count, horizon, side }) => {
  const law = nigOf(shape);
  const terms = count * horizon;
  const sum = { ...law, beta: side * law.beta, delta: terms * law.delta, mu: side * terms * law.mu };
  expectRisks(Array(count).fill(law), Array(count).fill(side), horizon, sum, [0.9, 0.05, 0.01, 0.005, 1e-6]);
});

test.each([
  [-6, 0.8, -0.2],
  [0, 0.8, -0.2],
  [1, 0.8, -0.2],
  [10, 0.8, -0.2],
  [-2, 0.0025, -0.95],
  [-1.2, 0.0025, 0.95],
  [-5, 0.0025, 0],
  [0.3, 0.0025, 0],
  [-0.5, 0.0025, 0],
  [-0.5, 0.001, -0.95],
  [-0.5, 0.02, 0.5],
])("the law with λ = %d, ζ = %d and skew %d has the risk of its density", (lambda, zeta, skew) => {
  const law = standardHyperbolic(lambda, zeta, skew);
  expectRisks([law], [1], 1, law, [0.05, 0.01, 0.005]);
  expectRisks([law], [1], 1, law, [1e-4]);
});

test.each([0.5, 0.01, 1e-5])("graded frequencies and the FFT agree down to a probability of %d", (probability) => {
  const characteristic = hyperbolicLogCharacteristic(nigOf([1, -0.3]));
  const transform = (u) => {
    const sum = { re: 0, im: 0 };
    characteristic(u, sum);
    return sum;
  };
  const accuracy = 1e-8 * probability;
  const graded = new GradedDistribution(transform, probability, accuracy).tailRisk(probability);
  const even = new FourierDistribution(transform, -60, 40, accuracy).tailRisk(probability);
  expectNear(graded.valueAtRisk, even.valueAtRisk, 1e-6);
  expectNear(graded.expectedShortfall, even.expectedShortfall, 1e-6);
});

test.each([1, 3])("unlike NIGs, long and short, agree with a direct simulation over %d days", (horizon) => {
  const shapes = [
    [0.6, 0.2],
    [1.5, -0.7],
    [4, 0],
    [0.9, 0.5],
  ];
  const exposures = [0.5, 1, 0.3, -0.8];
  const count = 400_000;
  const random = randomSource(`unlike ${horizon}`);
  const losses = Float64Array.from({ length: count }, () => {
    let loss = 0;
    for (let term = 0; term < 4 * horizon; term++) loss -= exposures[term % 4] * random.nig(...shapes[term % 4]);
    return loss;
  });
  const probabilities = [0.05, 0.01, 0.005];
  for (const size of SIZES) {
    const scaled = exposures.map((exposure) => exposure * size);
    for (const [at, found] of new PortfolioLaw(shapes.map(nigOf)).tailRisks(scaled, horizon, probabilities).entries()) {
      const p = probabilities[at];
      const excesses = losses.map((loss) => size * loss - found.valueAtRisk).filter((excess) => excess > 0);
      const [first, second] = [1, 2].map((power) => excesses.reduce((sum, x) => sum + x ** power, 0) / excesses.length);
      expect(Math.abs(excesses.length - p * count)).toBeLessThan(4 * Math.sqrt(count * p * (1 - p)));
      expect(Math.abs(found.expectedShortfall - found.valueAtRisk - first)).toBeLessThan(
        4 * Math.sqrt((second - first ** 2) / excesses.length),
      );
    }
  }
});

test("the density on the FFT's grid is the closed form's", () => {
  const law = nigOf([1.2, -0.3]);
  const exact = hyperbolicLogDensity({ ...law, delta: 2 * law.delta, mu: 2 * law.mu });
  const { x, y } = new PortfolioLaw([law, law]).density([0.01, 0.01], 1, 8);
  expect(x.length).toBeGreaterThan(200);
  for (const [at, value] of x.entries()) expect(y[at] / 100).toBeCloseTo(Math.exp(exact(100 * value)), 6);
});

test("a component that is not held changes nothing, and a portfolio of nothing has no risk", () => {
  const [held, idle] = [nigOf([1.5, 0.2]), nigOf([0.05, 0])];
  const both = new PortfolioLaw([held, idle]);
  expect(both.tailRisks([2, 0], 1, [0.01])).toEqual(new PortfolioLaw([held]).tailRisks([2], 1, [0.01]));
  expect(both.tailRisks([0, 0], 1, [0.01])).toEqual([{ valueAtRisk: 0, expectedShortfall: 0 }]);
});

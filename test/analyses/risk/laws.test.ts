import { describe, expect, test } from "vitest";
import { logScaledBesselK, logScaledBesselKComplex } from "../../../src/base/numeric/bessel-k.js";
import { scaledBesselK1 } from "../../../src/base/numeric/bessel-k1.js";
import { normalTailRisk, t6TailRisk } from "../../../src/base/numeric/distributions.js";
import {
  hyperbolicCumulant,
  hyperbolicLogCharacteristic,
  hyperbolicLogDensity,
  standardHyperbolic,
} from "../../../src/base/numeric/hyperbolic.js";
import { fitStandardHyperbolic } from "../../../src/base/numeric/hyperbolic-fit.js";
import { hyperbolicTails } from "../../../src/base/numeric/hyperbolic-tails.js";
import { fitStandardNig, nigLogDensity, standardNig } from "../../../src/base/numeric/nig.js";
import { differentiate, minimise } from "../../../src/base/numeric/optimise.js";
import { expectNear, randomSource } from "./market.js";

// Known answers come from mpmath, and those of the normal law from SciPy.

const nigOf = (alpha, beta, delta, mu) => ({ lambda: -0.5, alpha, beta, delta, mu });

/** E f(X), by the trapezoid rule. */
function expectation(law, f) {
  const logDensity = hyperbolicLogDensity(law);
  let sum = 0;
  for (let i = -8000; i <= 8000; i++) sum += f(i / 100) * Math.exp(logDensity(i / 100));
  return sum / 100;
}

describe("Bessel functions", () => {
  test.each([
    [0, 1e-6, 2.634149305307],
    [1, 1.999, 0.03324309510542],
    [0.5, 3, -0.3235147916893],
    [-2.3, 0.04, 8.498387633473],
    [10.5, 0.0025, 83.43840101488],
    [11, 2500, -3.662086519687],
    [3, 1e7, -7.833256035334],
  ])("K of order %d at %d", (order, x, expected) => {
    expect(logScaledBesselK(order, x)).toBeCloseTo(expected, 10);
  });

  test.each([
    [1, 2, 1, -0.04590644297407, -0.2862127027185],
    [-3.5, 0.3, -0.2, 6.799189868852, 1.869968718156],
    [10, 1, 0.9, 17.06808608227, -0.1949312960988 - 2 * Math.PI],
    [0, 400, -300, -2.881712626384, 0.32160079391],
  ])("K of order %d at %d + %di, with its phase unwound", (order, re, im, size, phase) => {
    const found = logScaledBesselKComplex(order, re, im);
    expect(found.re).toBeCloseTo(size, 10);
    expect(found.im).toBeCloseTo(phase, 10);
  });

  test("the fast K₁ equals the integral on both sides of its switch", () => {
    for (const x of [1e-9, 0.01, 1, 1.999, 2, 2.001, 7, 100, 1e8]) {
      expectNear(scaledBesselK1(x), Math.exp(logScaledBesselK(1, x)), 1e-12);
    }
  });
});

describe("the NIG", () => {
  test.each([
    [1, 1414213.562373095, 1e6, 1, 0, 5.642243342997],
    [0.3, 1.5, 0, 1.5, 0, -0.8560369719344],
    [-400, 2, 0.5, 1, 0, -1007.625106318],
    [0, 0.05, 0, 0.05, 0, 1.853481739361],
  ])("log density at %d with α = %d", (x, alpha, beta, delta, mu, expected) => {
    expectNear(nigLogDensity(x, nigOf(alpha, beta, delta, mu)), expected, 1e-9);
  });

  test.each([
    [10, 1, 0, 1, 0, 0.9999986590153, 1.340984748918e-6],
    [-100, 1, 0, 1, 0, 3.96985685628e-47, 1],
    [1500, 0.1, 0.09, 1, 0, 0.9999999999365, 6.354357899117e-11],
    [0.1449, 10000.125, 50, 10, 0, 0.998653988789, 0.001346011211032],
    [-2.5, 1.21, -0.21, 1.21, 0.24, 0.01684223751549, 0.9831577624845],
  ])("both tails at %d with α = %d", (x, alpha, beta, delta, mu, lower, upper) => {
    const found = hyperbolicTails(nigOf(alpha, beta, delta, mu), x);
    expectNear(found.lower, lower, 1e-8);
    expectNear(found.upper, upper, 1e-8);
  });

  test.each([
    [1e6, 0],
    [1e6, 1e6 - 1e-5],
    [2, 2 - 1e-5],
    [2, -2 + 1e-5],
    [0.05, 0],
  ])("NIG(%d, %d) has a finite density and a rising distribution function out to 100 SDs", (alpha, beta) => {
    const law = { lambda: -0.5, ...standardNig(alpha, beta) };
    let before = 0;
    for (let x = -100; x <= 100; x += 0.25) {
      expect(Number.isFinite(nigLogDensity(x, law))).toBe(true);
      const { lower } = hyperbolicTails(law, x);
      expect(lower).toBeGreaterThanOrEqual(before);
      before = lower;
    }
    expect(before).toBeCloseTo(1, 3);
  });

  test.each([
    [0.6, 0],
    [1.5, -0.5],
  ])("the fit finds NIG(%d, %d) within four standard errors", (alpha, beta) => {
    const random = randomSource("fit");
    const values = Array.from({ length: 20_000 }, () => random.nig(alpha, beta));
    const fit = fitStandardNig(values);
    const loss = ([a, b]) => values.reduce((sum, x) => sum - nigLogDensity(x, standardNig(a, b)), 0);
    const [[aa, ab], [, bb]] = differentiate(loss, [alpha, beta], loss([alpha, beta])).hessian;
    expect(fit).toMatchObject({ converged: true, capped: false });
    expect(Math.abs(fit.alpha - alpha)).toBeLessThan(4 * Math.sqrt(bb / (aa * bb - ab * ab)));
    expect(Math.abs(fit.beta - beta)).toBeLessThan(4 * Math.sqrt(aa / (aa * bb - ab * ab)));
  });

  test("values with lighter tails than the normal's end on the cap, and the fit says so", () => {
    const even = Array.from({ length: 1001 }, (_, i) => Math.sqrt(3) * (i / 500 - 1));
    expect(fitStandardNig(even)).toMatchObject({ alpha: expect.closeTo(50), converged: true, capped: true });
  });
});

describe("the generalised hyperbolic family", () => {
  test.each([
    [0.7, 1, 2, 0, 1, 0, -1.167387001146, 0.2068705807866],
    [-4, 1, 1.7, -0.4, 0.5, 0.1, -5.211985000036, 0.004223469453071],
    [30, -3, 0.8, 0.7, 2, 0, -15.63326409204, 7.342344265198e-7],
    [-0.01, 0.2, 1, 0, 0.01, 0, 1.365523607631, 0.4549091640108],
    [-9, 10, 5, -1, 0.3, 1, -22.39428354795, 5.863097081697e-11],
  ])("log density and outer tail at %d with λ = %d", (x, lambda, alpha, beta, delta, mu, logDensity, tail) => {
    const law = { lambda, alpha, beta, delta, mu };
    expectNear(hyperbolicLogDensity(law)(x), logDensity, 1e-10);
    expectNear(hyperbolicTails(law, x)[x > mu ? "upper" : "lower"], tail, 1e-7);
  });

  test.each([-4, -0.5, 0, 1, 10])("at λ = %d, moments and transforms equal the density's integrals", (lambda) => {
    const law = standardHyperbolic(lambda, 2, -0.3);
    for (const [power, moment] of [1, 0, 1].entries()) {
      expect(expectation(law, (x) => x ** power)).toBeCloseTo(moment, 9);
    }
    expect(hyperbolicCumulant(law, 0.4)).toBeCloseTo(Math.log(expectation(law, (x) => Math.exp(0.4 * x))), 9);
    for (const u of [-2, 0, 0.01, 1, 6]) {
      const log = { re: 0, im: 0 };
      hyperbolicLogCharacteristic(law)(u, log);
      const [cos, sin] = [Math.cos, Math.sin].map((wave) => expectation(law, (x) => wave(u * x)));
      expect(Math.exp(log.re) * Math.cos(log.im)).toBeCloseTo(cos, 9);
      expect(Math.exp(log.re) * Math.sin(log.im)).toBeCloseTo(sin, 9);
    }
  });

  test("a free λ tells Laplace values from an NIG, and fits them as well as their own law", () => {
    const { uniform, normal } = randomSource("laplace");
    const values = Array.from({ length: 10_000 }, () => Math.sqrt(-Math.log(uniform())) * normal());
    const likelihood = (logDensity) => values.reduce((sum, x) => sum + logDensity(x), 0);
    const [nig, hyperbolic, free] = [-0.5, 1, "free"].map((lambda) => {
      const fit = fitStandardHyperbolic(values, lambda);
      expect(fit.converged).toBe(true);
      return likelihood(hyperbolicLogDensity(fit.law));
    });
    // The Laplace law is the edge δ = 0 at λ = 1. Twice the gain over it is at most χ²(3), which passes 21 once in 10⁴.
    const truth = likelihood((x) => -Math.SQRT2 * Math.abs(x) - Math.LN2 / 2);
    expect(Math.abs(2 * (free - truth))).toBeLessThan(21);
    expect(free).toBeGreaterThan(hyperbolic - 0.01);
    expect(2 * (free - nig)).toBeGreaterThan(21);
  });
});

test.each([
  [0.3, 0.524400512708, 1.158975380667, 0.553380923551, 1.351789833937],
  [0.01, 2.326347874041, 2.665214220346, 3.142668403291, 4.03252767951],
  [1e-6, 4.753424308823, 4.948332716562, 17.830314500655, 21.446687696753],
])("normal and t(6) value at risk and shortfall at %d", (probability, ...expected) => {
  const found = [normalTailRisk, t6TailRisk].flatMap((law) => Object.values(law(probability)));
  for (const [index, value] of found.entries()) expectNear(value, expected[index], 1e-9);
});

describe("the optimiser", () => {
  const valley = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;

  test("follows Rosenbrock's valley to its end, or to a bound across it", () => {
    const within = (most) => minimise(valley, [-1.2, 1], { lower: [-5, -5], upper: [most, 5] }, 1e-9);
    expect(within(5)).toMatchObject({ point: [expect.closeTo(1, 3), expect.closeTo(1, 3)], converged: true });
    expect(within(0.5)).toMatchObject({ point: [0.5, expect.closeTo(0.25, 4)], converged: true });
  });

  test("does not claim to have converged on an objective that has no value", () => {
    expect(minimise(() => Number.NaN, [0], { lower: [-1], upper: [1] }).converged).toBe(false);
  });
});

import { expect, test } from "vitest";
import { gammaP } from "../../../src/base/numeric/gamma.js";
import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { PathSampler } from "../../../src/models/cir/path.js";
import { stepLawOf } from "../../../src/models/cir/settings.js";
import { expectWithinError, mean, sd, variance, varianceError } from "../../support/statistics.js";

const DRAWS = 100_000;

function endsOfPaths(law, start, transitions) {
  const sampler = new PathSampler(law, keyFromSeed("critval"));
  const rates = new Float64Array(transitions + 1);
  return Float64Array.from({ length: DRAWS }, (_, replication) => {
    sampler.fill(rates, replication, start);
    return rates[transitions];
  });
}

test.each([
  ["the default null", { a: 0.2657, b: 0.0153, sigma: 0.0944 }, 1 / 250, 0.05],
  ["a null far from the Feller condition", { a: 0.1, b: 0.1, sigma: 0.5 }, 1 / 12, 0.02],
  ["exactly one degree of freedom", { a: 1, b: 0.0625, sigma: 0.5 }, 1 / 12, 0.01],
  ["a Poisson mean of a million", { a: 0.001, b: 0.001, sigma: 0.005 }, 1 / 250, 0.05],
  ["q near 200,000", { a: 200, b: 0.05, sigma: 0.01 }, 1 / 250, 0.04],
])("three steps of %s have the closed-form mean and variance", (_, parameters, dt, start) => {
  const ends = endsOfPaths(stepLawOf(parameters, dt), start, 3);
  const { a, b, sigma } = parameters;
  const phi = Math.exp(-3 * a * dt);
  const expected = (sigma ** 2 / a) * (1 - phi) * (start * phi + 0.5 * b * (1 - phi));
  expectWithinError(mean(ends), b + (start - b) * phi, sd(ends) / Math.sqrt(DRAWS), "mean");
  expectWithinError(variance(ends), expected, varianceError(ends), "variance");
  expect(ends.every((rate) => rate > 0)).toBe(true);
});

test.each([0.08, 0.5, 0.91, 4])("a step with 2ab/σ² = %d has the noncentral χ² law, down to tiny rates", (shape) => {
  const u = 1.5;
  const ends = endsOfPaths({ c: 1, pull: 0, shape }, u, 1);
  for (const level of [1e-12, 1e-3, 0.3, 1, 3, 10]) {
    let expected = 0;
    for (let j = 0, weight = Math.exp(-u); j < 40; weight *= u / ++j) expected += weight * gammaP(shape + j, level);
    const found = ends.filter((rate) => rate <= level).length / DRAWS;
    expectWithinError(found, expected, Math.sqrt((expected * (1 - expected)) / DRAWS), `below ${level}`);
  }
});

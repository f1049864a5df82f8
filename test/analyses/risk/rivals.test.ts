import { determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { CorrelationFilter } from "../../../src/analyses/risk/rivals/correlation.js";
import { fitDcc } from "../../../src/analyses/risk/rivals/dcc.js";
import { fitGarch, garchStandardErrors } from "../../../src/analyses/risk/rivals/garch.js";
import { dot, quadraticForm, secondMoments } from "../../../src/base/numeric/columns.js";
import { risk } from "../../../src/index.js";
import { expectNear, market, randomSource } from "./market.js";

const GARCH = { omega: 2e-6, alpha: 0.08, beta: 0.9 };
const DCC = { alpha: 0.05, beta: 0.9 };

/** Two assets that follow DCC-GARCH(1,1), with a long-run correlation near 0.5. */
function simulateDcc(days, seed) {
  const { normal } = randomSource(seed);
  const returns = [new Float64Array(days), new Float64Array(days)];
  const target = [1, 1, 0.5];
  let [variances, q] = [[1e-4, 1e-4], target];
  for (let t = 0; t < days; t++) {
    const [rho, first] = [q[2] / Math.sqrt(q[0] * q[1]), normal()];
    const z = [first, rho * first + Math.sqrt(1 - rho * rho) * normal()];
    for (const i of [0, 1]) returns[i][t] = Math.sqrt(variances[i]) * z[i];
    variances = variances.map((variance, i) => GARCH.omega + GARCH.alpha * returns[i][t] ** 2 + GARCH.beta * variance);
    const shocks = [z[0] ** 2, z[1] ** 2, z[0] * z[1]];
    q = q.map((entry, at) => (1 - DCC.alpha - DCC.beta) * target[at] + DCC.alpha * shocks[at] + DCC.beta * entry);
  }
  return returns;
}

test("the smoothing methods are quantiles times the root of an exponentially weighted mean square", async () => {
  const { series } = market();
  const weights = [0.7, 0.8, -0.5];
  const method = ["riskmetrics", "t6", "t6-unscaled"];
  const { forecasts } = await risk({ series, weights, method, probability: 0.01, horizon: [1, 10], decay: 0.9 });
  let variance = 0;
  for (let t = 0; t < 600; t++) {
    variance = 0.9 * variance + 0.1 * weights.reduce((sum, w, i) => sum + w * series.values[i][t], 0) ** 2;
  }
  const quantiles = { riskmetrics: 2.326347874, t6: 3.142668403 / Math.sqrt(1.5), "t6-unscaled": 3.142668403 };
  expect(forecasts).toHaveLength(6);
  for (const { method, horizon, valueAtRisk } of forecasts) {
    expectNear(valueAtRisk, quantiles[method] * Math.sqrt(horizon * variance), 1e-9);
  }
});

describe("DCC-GARCH", () => {
  const samples = Array.from({ length: 16 }, (_, run) => simulateDcc(6000, `dcc ${run}`));
  const spreadOf = (estimates, truth) => Math.hypot(...estimates.map((x) => x - truth)) / Math.sqrt(estimates.length);

  test("finds the parameters that made the data, and reports their true spread", async () => {
    const fits = await Promise.all(samples.map((returns) => fitDcc(returns, 6000)));
    expect(fits.flatMap((fit) => fit.warnings)).toEqual([]);
    const garch = fits.flatMap((fit) => fit.garch);
    for (const [found, truths] of [
      [garch, GARCH],
      [fits.map((fit) => fit.correlation), DCC],
    ]) {
      for (const [name, truth] of Object.entries(truths)) {
        const estimates = found.map((fit) => fit[name]);
        const centre = estimates.reduce((sum, x) => sum + x) / found.length;
        expect(Math.abs(centre - truth)).toBeLessThan((4 * spreadOf(estimates, centre)) / Math.sqrt(found.length - 1));
      }
    }
    const errors = samples.flat().map((returns, at) => garchStandardErrors(garch[at], returns)[1]);
    const scores = garch.map(({ alpha }, at) => (alpha - GARCH.alpha) / errors[at]);
    // The root mean square of 32 standard normals has a standard error of 1/8.
    expectNear(spreadOf(scores, 0), 1, 4 / 8);
  });

  test("GARCH does not depend on the units", () => {
    const [plain, scaled] = [1, 1e4].map((unit) => fitGarch(samples[0][0].map((value) => unit * value)));
    expectNear(scaled.omega, 1e8 * plain.omega, 1e-5);
    expectNear(scaled.alpha, plain.alpha, 1e-5);
  });

  test("the filter's likelihood is log det R + zᵀ R⁻¹ z", () => {
    const residuals = market({ assets: 5, days: 40 }).series.values.map((x) => Float64Array.from(x, (y) => 100 * y));
    const filter = new CorrelationFilter(residuals, secondMoments(residuals), DCC);
    for (; filter.day < 40; filter.advance()) {
      const [matrix, z] = [new Matrix(filter.correlation()), residuals.map((column) => column[filter.day])];
      const expected = Math.log(determinant(matrix)) + quadraticForm(inverse(matrix).to2DArray(), z);
      expect(filter.deviance()).toBeCloseTo(expected, 9);
    }
  });

  test("the likelihood of many close assets does not underflow", () => {
    const [size, rho] = [150, 0.999];
    const target = Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : rho)));
    const filter = new CorrelationFilter(Array(size).fill(Float64Array.of(0)), target, DCC);
    expectNear(filter.deviance(), (size - 1) * Math.log(1 - rho) + Math.log(1 + (size - 1) * rho), 1e-9);
  });

  test("one day's risk follows from the covariance, and a long horizon's from the long-run variance", async () => {
    const fit = await fitDcc(samples[0], 6000);
    const deviation = (weights, horizon) => fit.tailRisks(6000, weights, horizon, [0.01])[0].valueAtRisk / 2.326347874;
    const [weights, covariance] = [[2, -1], fit.covariance(6000)];
    expectNear(deviation(weights, 1) ** 2, 2 * dot(covariance[0], weights) - dot(covariance[1], weights), 1e-9);
    const { omega, alpha, beta } = fit.garch[0];
    const [memory, longRun] = [alpha + beta, omega / (1 - alpha - beta)];
    const total = 100 * longRun + ((covariance[0][0] - longRun) * (1 - memory ** 100)) / (1 - memory);
    expectNear(deviation([1, 0], 100) ** 2, total, 1e-9);
  });
});

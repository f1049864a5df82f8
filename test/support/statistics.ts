import { expect } from "vitest";
import { raise, ruleOf } from "../../src/lcp/rules.js";

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function variance(values) {
  const centre = mean(values);
  return values.reduce((sum, value) => sum + (value - centre) * (value - centre), 0) / (values.length - 1);
}

export const sd = (values) => Math.sqrt(variance(values));

/** The standard error of a sample's variance. */
export function varianceError(values) {
  const centre = mean(values);
  return sd(values.map((value) => (value - centre) * (value - centre))) / Math.sqrt(values.length);
}

/** Half a unit in the last of a quoted figure's significant digits. */
export const roundingOf = (figure, digits) => 0.5 * 10 ** (Math.floor(Math.log10(Math.abs(figure))) + 1 - digits);

/** Within five standard errors, and the rounding of a figure quoted to `digits`. */
export function expectWithinError(found, expected, error, label, digits = 16) {
  expect(Math.abs(found - expected), `${label}: ${found} against ${expected}`).toBeLessThanOrEqual(
    5 * error + roundingOf(expected, digits),
  );
}

const eachDraw = (draws, figure) => Float64Array.from({ length: draws.count }, (_, draw) => figure(draw));

/** Compares the statistics' moments with a reference run's, in joint standard errors. */
export function expectReferenceMoments({ draws }, reference) {
  const joint = Math.sqrt(1 + draws.count / reference.replications);
  const found = draws.statisticMoments();
  reference.statisticMean.forEach((expected, index) => {
    const values = eachDraw(draws, (draw) => draws.statistic(draw, index + 1));
    const meanError = (joint * found.sd[index]) / Math.sqrt(draws.count);
    expectWithinError(found.mean[index], expected, meanError, `mean ${index + 1}`, 4);
    const sdError = (joint * varianceError(values)) / (2 * found.sd[index]);
    expectWithinError(found.sd[index], reference.statisticSd[index], sdError, `sd ${index + 1}`, 3);
  });
}

/** The same for moments and tables. */
export function expectReferenceFigures(simulation, reference) {
  const { draws } = simulation;
  const joint = Math.sqrt(1 + draws.count / reference.replications);
  const errorOfMean = (values) => (joint * sd(values)) / Math.sqrt(draws.count);
  const table = simulation.table(reference.tables.map(ruleOf));
  expectReferenceMoments(simulation, reference);

  let compared = 0;
  reference.tables.forEach((expected, index) => {
    const found = table.tables[index];
    if (expected.riskBound) {
      const { window } = draws.riskBound(expected.r);
      const risks = eachDraw(draws, (draw) => raise(draws.risk(draw, window), expected.r));
      expectWithinError(found.riskBound, expected.riskBound, errorOfMean(risks), "risk bound", 4);
    }
    found.steps.forEach(({ step, criticalValue, standardError, rejections }, at) => {
      // With fewer rejections than this, a value is far from normally distributed.
      if (rejections < 5) return;
      const error = Math.hypot(standardError, expected.standardErrors[at]);
      expectWithinError(criticalValue, expected.criticalValues[at], error, `table ${index}, step ${step}`, 4);
      compared++;
    });
  });
  expect(compared).toBeGreaterThanOrEqual(draws.layout.steps);
}

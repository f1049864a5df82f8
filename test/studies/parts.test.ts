import { expect, test } from "vitest";
import { fitCir } from "../../src/models/cir/estimate.js";
import { REGIMES } from "../../src/studies/cir/paper.js";
import { regimePath } from "../../src/studies/cir/regimes.js";
import { publishedPeriod } from "../../src/studies/period.js";
import { crossCumulants, quantilesOf, standardised } from "../../src/studies/summaries.js";
import { matchedTo } from "../../src/studies/tvica/matching.js";
import { POWER } from "../../src/studies/tvica/paper.js";
import { firstRejections } from "../../src/studies/tvica/rejections.js";
import { mixAs } from "../../src/studies/tvica/scenarios.js";
import { randomSource, weekdays } from "../analyses/risk/market.js";

test("quantiles interpolate between the order statistics", () => {
  expect(quantilesOf([10, 2, 4], [0, 0.25, 0.5, 1])).toEqual([2, 3, 4, 10]);
});

test("cross-cumulants vanish for independent series, and are the kurtosis for a series with itself", () => {
  // Every value of one meets every value of the other, so the sample itself is independent.
  const pairs = [0, 1, 5].flatMap((x) => [-2, 0, 1, 9].map((y) => [x, y]));
  const [xs, ys] = [0, 1].map((at) => Float64Array.from(pairs, (pair) => pair[at]));
  expect(crossCumulants([xs, ys])).toEqual(Array(3).fill(expect.closeTo(0, 12)));
  const signs = Float64Array.of(3, -3);
  expect(crossCumulants([signs, signs])).toEqual([-2, -2, -2]);
  expect(crossCumulants(Array(10).fill(signs))).toHaveLength(715 - 10);
});

test("components are matched to their sources, whatever their order, sign and scale", () => {
  const { normal } = randomSource("matching");
  const sources = [0, 1, 2].map(() => standardised(Float64Array.from({ length: 50 }, normal)));
  const components = [2, 0, 1].map((at) => sources[at].map((value) => value * [-3, 0.1, -1][at]));
  const expected = sources.map((source) => Array.from(source, (value) => expect.closeTo(value, 12)));
  expect(matchedTo(sources, components).map((component) => [...component])).toEqual(expected);
});

test("the scenarios change at the paper's times, counted so that the newest observation is 610", () => {
  const sources = [1, 0, 0].map((value) => new Float64Array(635).fill(value));
  const secondSeries = (scenario, times) => times.map((t) => mixAs(scenario, sources)[1][t + 24]);
  expect(secondSeries("HOMO", [1, 610])).toEqual([0, 0]);
  expect(secondSeries("JPEM", [-24, 250, 251, 610])).toEqual([3, 3, 0, 0]);
  expect(secondSeries("JPLF", [-24, 250, 251])).toEqual([0.5, 0.5, 0]);
  expect(secondSeries("SLEM", [1, 220, 300, 380, 610])).toEqual([3, 3, 1.5, 0, 0]);
});

test("a share's standard error has both the counting's and the critical value's", () => {
  const series = Array.from({ length: 100 }, (_, at) => [0, at + 1, 1000]);
  const ruleWith = (standardError) => ({ steps: Array(5).fill({ criticalValue: 50, standardError }) }) as never;
  expect(firstRejections(series, ruleWith(0))).toEqual([0, 0.5, 0.5, 0, 0, 1, 0.05]);
  expect(firstRejections(series, ruleWith(12)).at(-1)).toBeCloseTo(0.13, 12);
});

test("in the published power table, every series with a change is rejected at some step", () => {
  const totals = POWER.flatMap(({ JPLF, JPEM, SLEM }) => [JPLF, JPEM, SLEM].map((row) => row.reduce((x, y) => x + y)));
  expect(totals).toEqual(Array(27).fill(expect.closeTo(100, 9)));
});

test("each stretch of a three-regime path has its regime's sigma", () => {
  const path = regimePath("regimes", 0);
  for (const [at, { sigma }] of REGIMES.entries()) {
    const { estimate } = fitCir(path.subarray(500 * at, 500 * at + 501), 1 / 250);
    expect(Math.abs(estimate.sigma / sigma - 1)).toBeLessThan(4 / Math.sqrt(2 * 500));
  }
});

test("only daily data that span the published period are taken", () => {
  const cut = (dates) =>
    publishedPeriod({ dates, values: [Array(dates?.length ?? 5).fill(1)] }, "2001-02-03", "2001-06-30", "x");
  const days = weekdays(200);
  expect(cut(days).dates).toEqual(days.filter((day) => day > "2001-02-03" && day < "2001-06-30"));
  expect(() => cut(days.slice(0, 100))).toThrow(/these run from 2001-01-01 to 2001-05-18/);
  expect(() => cut(days.filter((_, at) => at % 5 === 0))).toThrow(/these are weekly/);
  expect(() => cut(undefined)).toThrow(/no dates/);
});

import { describe, expect, test } from "vitest";
import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { fullLayout } from "../../../src/lcp/layout.js";
import { cirSampler } from "../../../src/models/cir/draws.js";
import { fitCir, tickOf } from "../../../src/models/cir/estimate.js";
import { cirLookBack, LIMIT_WARNING } from "../../../src/models/cir/look-back.js";
import { resolveCir, stepLawOf } from "../../../src/models/cir/settings.js";
import { plainLogLikelihood, plainMaximum, plainStatistic, samplePath } from "./plain.js";

const LENGTHS = [16, 20, 26, 34];

describe.each([
  ["ordinary rates", { a: 0.3, b: 0.02, sigma: 0.1, r0: 0.004 }],
  ["rates near zero", { r0: 0.0001 }],
  ["rates with little memory", { a: 400, b: 0.05, sigma: 0.8 }],
])("on %s", (_, parameters) => {
  const settings = resolveCir({ ...parameters, lengths: LENGTHS });

  test("the statistic is that of a plain search at every split, for data and for draws", () => {
    const layout = fullLayout(2);
    for (const replication of [0, 1, 2]) {
      const rates = samplePath(settings, 34, replication);
      const row = cirSampler(settings, keyFromSeed("critval"))(replication, 1);
      for (const k of [1, 2]) {
        const expected = plainStatistic(rates, LENGTHS, k);
        expect(cirLookBack(settings, rates).statistic(k)).toBeCloseTo(expected, 3);
        expect(Math.abs(layout.statistic(row, 0, k) - expected)).toBeLessThan(0.02);
      }
    }
  });

  test("a draw's risks and losses are differences of the plain likelihood", () => {
    const layout = fullLayout(2);
    const rates = samplePath(settings, 34);
    const row = cirSampler(settings, keyFromSeed("critval"))(0, 1);
    const window = (k) => rates.subarray(-LENGTHS[k] - 1);
    const shortfall = (l, parameters) =>
      plainMaximum(window(l)) - plainLogLikelihood(window(l), stepLawOf(parameters, settings.dt));
    for (const l of [0, 1, 2]) {
      expect(Math.abs(layout.risk(row, 0, l) - shortfall(l, settings))).toBeLessThan(0.02);
      for (let j = 0; j < l; j++) {
        const { estimate } = fitCir(window(j), settings.dt);
        expect(Math.abs(layout.loss(row, 0, j, l) - shortfall(l, estimate))).toBeLessThan(0.02);
      }
    }
  });
});

describe("on rounded rates that stand still", () => {
  const settings = resolveCir({ lengths: LENGTHS });
  const ticks = "1211121111" + "2111111111" + "1111111112" + "11111";
  const rates = Float64Array.from(ticks, (digit) => 1e-4 * Number(digit));

  test("the statistic is the plain maximum under the rounding limit, and says that it binds", () => {
    const maxC = (part) => (24 * part.subarray(0, -1).reduce((sum, rate) => sum + rate)) / (part.length - 1) / 1e-8;
    const still = rates.map((rate, t) => (t > 12 ? 1e-4 : rate));
    for (const series of [rates, still]) {
      const lookBack = cirLookBack(settings, series);
      for (const k of [1, 2]) {
        expect(lookBack.statistic(k)).toBeCloseTo(Math.max(0, plainStatistic(series, LENGTHS, k, maxC)), 2);
      }
    }
    const lookBack = cirLookBack(settings, still);
    expect(lookBack.fit(settings.lengths[0]).estimate.onBound).toBe(true);
    expect(lookBack.warnings()).toEqual([LIMIT_WARNING]);
  });

  test("noise from arithmetic is not taken for the rounding step", () => {
    expect(tickOf(Float64Array.from([0.3, 0.1 + 0.2, 0.31]))).toBeCloseTo(0.01, 12);
  });

  test("a rate that never moves gives finite figures", () => {
    const lookBack = cirLookBack(settings, new Float64Array(35).fill(0.03));
    expect(lookBack.statistic(2)).toBeCloseTo(0, 3);
    expect(lookBack.fit(settings.lengths[2]).estimate.b).toBeCloseTo(0.03, 6);
  });
});

test("units change no statistic, and scale the estimates", () => {
  const settings = resolveCir({ steps: 6 });
  const rates = samplePath(settings, 200);
  const expected = cirLookBack(settings, rates);
  for (const factor of [100, 1e-6, 1e-200]) {
    const found = cirLookBack(
      settings,
      rates.map((rate) => rate * factor),
    );
    for (let k = 1; k <= 6; k++) expect(found.statistic(k)).toBeCloseTo(expected.statistic(k), 6);
    expect(found.fit(settings.lengths[6]).estimate.sigma / Math.sqrt(factor)).toBeCloseTo(
      expected.fit(settings.lengths[6]).estimate.sigma,
      8,
    );
  }
});

test("a change on any single day of a split range is found at that step", () => {
  const settings = resolveCir({ lengths: [20, 30, 42, 56] });
  const calm = { a: 1, b: 0.05, sigma: 0.01, r0: 0.05 };
  for (let n = 20; n < 30; n++) {
    const older = samplePath(calm, 42 - n, n);
    const newer = samplePath({ ...calm, sigma: 0.3, r0: older.at(-1) }, n, 100 + n);
    const rates = Float64Array.from([...older, ...newer.subarray(1)]);
    const at = (part) => fitCir(part, settings.dt).estimate.logLikelihood;
    const atTrueSplit = at(older) + at(newer) - at(rates);
    expect(atTrueSplit).toBeGreaterThan(20);
    expect(cirLookBack(settings, rates).statistic(1)).toBeGreaterThan(atTrueSplit - 1e-3);
  }
});

import { expect, test } from "vitest";
import { layoutOf } from "../../../src/models/model.js";
import { tvica } from "../../../src/models/tvica/index.js";
import { simulate, statisticsOf } from "../../support/engines.js";
import { tvicaSettings } from "../../support/hypothesis.js";
import {
  differenceFrom,
  expectFaithfulScreen,
  expectReferenceMoments,
  expectReferenceTables,
  rowsOf,
} from "./checks.js";
import { KEY, mixingMatrix } from "./series.js";

test("the table for three series agrees with the reference", async () => {
  const simulation = await simulate({ name: "tvica", dimension: 3 }, 4000);
  expectReferenceMoments(simulation);
  expectReferenceTables(simulation);
});

test.each([3, 10])("with %i series, screening moves few statistics and saves work", (dimension) => {
  expectFaithfulScreen({ dimension }, 100);
  expect(tvica.scan("cpu", tvicaSettings({ dimension }))).toBe("screened");
});

test.for([{ nig: [20, 0] }, { nig: [1.5, 1.4] }, { dimension: 11 }, { dimension: 5, m0: 100 }])(
  "a null whose fits have many maxima is scanned in full: %j",
  (options) => {
    expect(differenceFrom({ scan: "exhaustive" }, options, 3).meanSize).toBe(0);
    expect(tvica.scan("cpu", tvicaSettings(options))).toBe("exhaustive");
  },
);

test("stopping at a gain of 1e-3 biases the statistic by under 0.05", () => {
  const exact = { scan: "exhaustive", precision: "double", tolerance: 1e-6 };
  expect(Math.abs(differenceFrom(exact, { dimension: 5 }, 100).bias)).toBeLessThan(0.05);
});

test("draws are the same bits at any batch size and thread count", async () => {
  const model = { name: "tvica", dimension: 5, steps: 2 };
  const expected = rowsOf(await simulate(model, 60, { threads: 1, batchSize: 60 }));
  expect(rowsOf(await simulate(model, 60, { threads: 3, batchSize: 7 }))).toEqual(expected);
});

test("a mixing matrix of condition 1e4 leaves the draws as they were", async () => {
  const plain = statisticsOf(await simulate({ name: "tvica", dimension: 4 }, 50));
  const mixed = statisticsOf(await simulate({ name: "tvica", mixing: mixingMatrix(4, 1e4) }, 50));
  expect(mixed.filter((value, at) => Math.abs(value - plain[at]) > 0.05).length).toBeLessThan(0.02 * plain.length);
});

test.each([
  ["very heavy tails", { nig: [0.3, 0] }],
  ["the heaviest tails allowed", { nig: [0.01, 0], mixing: mixingMatrix(10, 1e4) }],
  ["nearly normal sources", { nig: [20, 0] }],
  ["alpha of a million", { nig: [1e6, 0] }],
  ["beta within 1e-5 of alpha", { nig: [1.5, 1.49999] }],
  ["the shortest windows allowed", { dimension: 2, lengths: [4, 9], margin: 4 }],
  ["fifty series", { dimension: 50, lengths: [200, 205] }],
])("%s: every number is finite, and no statistic negative", (_, options) => {
  const settings = tvicaSettings(options);
  const { steps, columns } = layoutOf({ model: tvica, settings });
  const rows = tvica.sampler(settings, KEY)(0, 4);
  expect(rows.every(Number.isFinite)).toBe(true);
  expect(Math.min(...rows.filter((_, at) => at % columns.length < steps))).toBeGreaterThan(0);
});

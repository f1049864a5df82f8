import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readSeries } from "../../src/index.js";
import { measureRejections } from "../../src/studies/false-alarms/measure.js";
import { poolOfFile } from "../../src/studies/false-alarms/study.js";
import { realDataPath, realDataTest } from "../support/real-data.js";
import { mean } from "../support/statistics.js";

const REAL = {
  cir: ["DTB3.csv", { from: "1998", to: "2007-06-29" }],
  tvica: ["dow10.csv", { to: "2010-07-30" }],
  volatility: ["dow10.csv", { to: "2010-07-30" }],
};
const NAMES = Object.keys(REAL);
const sizes = [];

async function expectSizeAndPower(name, label, law) {
  // The study's own seeds, so that these are the figures that it prints.
  const cell = { series: 300, replications: 1000, seed: `critval/${name}/${label}` };
  const size = await measureRejections(name, law, false, cell);
  const power = await measureRejections(name, law, true, cell);
  console.info(name, label, JSON.stringify({ size, power }));
  sizes.push(size.resampled);
  expect(size.resampled).toBeLessThanOrEqual(0.09);
  expect(power.trueLaw - power.resampled).toBeLessThanOrEqual(0.1);
  expect(power.trueLaw).toBeGreaterThan(0.5);
}

for (const name of NAMES) {
  test.each(["normal", "t(4)"])(
    `${name}, %s innovations: false alarms stay near the level, at no cost in power`,
    (law) => expectSizeAndPower(name, law, law),
  );

  realDataTest(`${name}, a real pool in random order: the same`, () => {
    const [file, range] = REAL[name];
    const series = readSeries(readFileSync(realDataPath(file)), range);
    return expectSizeAndPower(name, "the file's", poolOfFile(name, { series, preparation: {} }));
  });
}

test("over those cells, the resampled null is not timid either", () => {
  expect(mean(sizes)).toBeGreaterThanOrEqual(0.025);
});

test("volatility clustering counts as change under both nulls", async () => {
  const cell = { series: 300, replications: 1000, seed: "critval/volatility/GARCH(1,1)" };
  const found = await measureRejections("volatility", "GARCH(1,1)", false, cell);
  console.info("volatility GARCH(1,1)", JSON.stringify(found));
  expect(Math.min(found.model, found.resampled)).toBeGreaterThan(0.05 + 5 * Math.sqrt((0.05 * 0.95) / cell.series));
});

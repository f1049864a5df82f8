// The full studies against an independent double-precision prototype, which had random numbers of its own.

import { expect, test } from "vitest";
import { SAMPLES, writeSeries } from "../analyses/detect/samples.js";
import { DOW10, expectStatistics } from "../models/tvica/dow10.js";
import { scratchFolder } from "../support/cli.js";
import { realDataPath, realDataTest } from "../support/real-data.js";
import { mean } from "../support/statistics.js";
import { study } from "./support.js";

/** Per cent of 1,000 series first rejected at steps 1 to 5, at false-alarm rates of 0.6% and 5.9%. */
const POWER = {
  "r=0.5,rho=0.1": { JPEM: [0, 0.7, 99.3, 0, 0], SLEM: [0.4, 90.7, 8.9, 0, 0] },
  "r=0.5,rho=0.5": { JPEM: [0.9, 1.0, 98.1, 0, 0], SLEM: [3.7, 92.8, 3.5, 0, 0] },
};
const MEDIAN_LENGTHS = { 2001: 50, 2002: 78, 2003: 78, 2004: 97, 2005: 190, 2006: 152, 2007: 62, 2008: 62 };

test("tvica-power has the prototype's power, within five joint standard errors", async () => {
  const { rows } = await study("tvica-power");
  for (const [name, scenarios] of Object.entries(POWER)) {
    for (const [scenario, percents] of Object.entries(scenarios)) {
      const ours = rows(name).findLast((row) => row.scenario === scenario);
      for (const [at, percent] of percents.entries()) {
        const [one, other] = [ours[`step ${at + 1}`], percent / 100];
        const pooled = (one + other) / 2;
        // The study's own error includes that of its critical values, and the prototype's is taken to be the same.
        const error = Math.max(Math.sqrt((pooled * (1 - pooled)) / 1000), ours["largest s.e."]);
        expect(Math.abs(one - other)).toBeLessThanOrEqual(5 * Math.SQRT2 * error);
      }
    }
  }
});

realDataTest("tvica-stocks has the prototype's statistics", async () => {
  const { rows } = await study("tvica-stocks", realDataPath("dow10.csv"), "--quick");
  for (const { at, statistics } of DOW10) {
    const ours = rows(`tests ${at}`)[1];
    expectStatistics(
      [1, 2, 3, 4, 5].map((step) => ours[`step ${step}`]),
      statistics,
    );
  }
});

realDataTest("cir-bills has the paper's whole-sample fit, and the prototype's windows to within a rung", async () => {
  const { rows } = await study("cir-bills", realDataPath("DTB3.csv"));
  const [published, ours] = rows("fits");
  for (const name of ["a", "b", "sigma"]) expect(Math.abs(ours[name] - published[name])).toBeLessThan(1e-4);
  const [lengths] = rows("lengths");
  for (const [year, length] of Object.entries(MEDIAN_LENGTHS)) {
    expect(Math.abs(Math.log(lengths[year] / length))).toBeLessThan(Math.log(1.27));
  }
});

test("false-alarms tries a file's innovations on the models that it suits, and finds the planted changes", async () => {
  const { rows, result, plots } = await study(
    "false-alarms",
    writeSeries(scratchFolder(), SAMPLES.volatility.series),
    "--quick",
  );
  const ofFile = rows("size").filter((row) => row.innovations === "the file's");
  expect(ofFile.map((row) => row.model)).toEqual(["volatility", "linear"]);
  expect(result.warnings.join()).toMatch(/gives cir no pool.*gives tvica no pool/);
  expect(mean(rows("power").map((row) => row.resampled))).toBeGreaterThan(
    4 * mean(rows("size").map((row) => row.resampled)),
  );
  expect(rows("clustering")).toHaveLength(4);
  expect(plots).toEqual(["false-alarms-size.svg"]);
});

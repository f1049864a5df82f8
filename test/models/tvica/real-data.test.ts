import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { combineColumns, fitIca } from "../../../src/models/tvica/ica.js";
import { realDataPath, realDataTest } from "../../support/real-data.js";
import { logLikelihood, mixingMatrix, statisticsOn } from "./series.js";

/** From an independent double-precision prototype. Where a part has several maxima, the tolerance spans them. */
const REFERENCE = [
  {
    at: "2007-08-01",
    statistics: [86.004, 84.824, 81.725, 97.344, 82.794],
    tolerances: [1, 1, 1, 1, 1],
    logLikelihoods: [6689.118, 8381.246, 10334.24, 12848.72, 15953.54, 19901.92],
  },
  {
    at: "2010-10-28",
    statistics: [71.989, 87.805, 263.01, 467.05, 192.69],
    tolerances: [1, 4, 4, 9, 1],
    logLikelihoods: [6564.234, 8217.693, 10188.81, 12271.73, 14372.25, 17368.92],
  },
];

function returnsUpTo(at) {
  const lines = readFileSync(realDataPath("dow10.csv"), "utf8").trim().split("\n").slice(1);
  const rows = lines.map((line) => line.split(",")).filter(([date]) => date <= at);
  return rows[0]
    .slice(1)
    .map((_, i) => Float64Array.from(rows.slice(1), (row, t) => Math.log(row[i + 1] / rows[t][i + 1])));
}

for (const { at, statistics, tolerances, logLikelihoods } of REFERENCE) {
  realDataTest(`ten Dow stocks at ${at} give the reference statistics, and fits at least as good`, () => {
    const columns = returnsUpTo(at);
    statisticsOn(columns).forEach((statistic, index) => {
      expect(Math.abs(statistic - statistics[index])).toBeLessThan(tolerances[index]);
    });
    [200, 250, 313, 391, 488, 610].forEach((length, k) => {
      const window = columns.map((column) => column.subarray(-length));
      const fit = fitIca(window);
      expect(fit.logLikelihood).toBeCloseTo(logLikelihood(fit.unmixing, window), 6);
      // On the 488 returns up to 2010-10-28, the prototype stopped at a local maximum that is 1.4 lower.
      expect(fit.logLikelihood).toBeGreaterThan(logLikelihoods[k] - 0.05);
    });
  });

  realDataTest(`mixing and reordering ten Dow stocks leaves their statistics at ${at} as they were`, () => {
    const columns = returnsUpTo(at);
    // Rounding can change the pass at which a fit stops, and a statistic has three fits, each good to about 1e-3.
    const expected = statisticsOn(columns).map((statistic) => expect.closeTo(statistic, 2));
    expect(statisticsOn(combineColumns(mixingMatrix(10, 100), columns))).toEqual(expected);
    expect(statisticsOn(columns.toReversed())).toEqual(expected);
  });
}

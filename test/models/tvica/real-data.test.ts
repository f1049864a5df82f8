import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { combineColumns, fitIca } from "../../../src/models/tvica/ica.js";
import { realDataPath, realDataTest } from "../../support/real-data.js";
import { roundingOf } from "../../support/statistics.js";
import { DOW10, expectStatistics, FIT_ERROR } from "./dow10.js";
import { logLikelihood, mixingMatrix, statisticsOn } from "./series.js";

function returnsUpTo(at) {
  const lines = readFileSync(realDataPath("dow10.csv"), "utf8").trim().split("\n").slice(1);
  const rows = lines.map((line) => line.split(",")).filter(([date]) => date <= at);
  return rows[0]
    .slice(1)
    .map((_, i) => Float64Array.from(rows.slice(1), (row, t) => Math.log(row[i + 1] / rows[t][i + 1])));
}

for (const { at, statistics, logLikelihoods } of DOW10) {
  realDataTest(`ten Dow stocks at ${at} give the reference statistics, and fits at least as good`, () => {
    const columns = returnsUpTo(at);
    expectStatistics(statisticsOn(columns), statistics);
    [200, 250, 313, 391, 488, 610].forEach((length, k) => {
      const window = columns.map((column) => column.subarray(-length));
      const fit = fitIca(window);
      expect(fit.logLikelihood).toBeCloseTo(logLikelihood(fit.unmixing, window), 6);
      // On the 488 returns up to 2010-10-28, the prototype stopped at a local maximum that is 1.4 lower.
      expect(fit.logLikelihood).toBeGreaterThan(logLikelihoods[k] - FIT_ERROR - roundingOf(logLikelihoods[k], 7));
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

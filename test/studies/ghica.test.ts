import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { mean } from "../../src/base/numeric/columns.js";
import { hyperbolicMoments } from "../../src/base/numeric/hyperbolic.js";
import { risk } from "../../src/index.js";
import { renderChart } from "../../src/output/plot/index.js";
import { scoreCovariances } from "../../src/studies/ghica/covariance.js";
import { hyperbolicVariate } from "../../src/studies/ghica/example-ica.js";
import { DESIGNS, regimeOn, simulateShifts } from "../../src/studies/ghica/shifts.js";
import { studyNamed } from "../../src/studies/index.js";
import { runStudy } from "../../src/studies/run-study.js";
import { expectNear, market } from "../analyses/risk/market.js";
import { runJson } from "../support/cli.js";
import { realDataPath, realDataTest } from "../support/real-data.js";

/** At p = 0.7, by SciPy's quadrature. */
const NEGENTROPY = { True: 0.04416, "a (exp)": 0.051055, "b (abs)": 0.043767 };

/** Each table's rows as objects, by the table's name. */
function tablesOf({ tables }) {
  const objectsOf = ({ columns, rows }) =>
    rows.map((row) => Object.fromEntries(columns.map((key, at) => [key, row[at]])));
  return Object.fromEntries(tables.map((table) => [table.name, objectsOf(table)]));
}

async function quickly(name, series = undefined) {
  const data = series && { series, preparation: {} };
  const { result, charts } = await runStudy(studyNamed(name), { quick: true, engine: "cpu", threads: 1, data });
  for (const chart of Object.values(charts)) expect(await renderChart(chart)).not.toContain("NaN");
  return { tables: tablesOf(result), charts: Object.keys(charts), warnings: result.warnings };
}

describe("ghica-covariance", () => {
  test.each(DESIGNS)("series with %s have each regime's covariance", (design) => {
    const { returns, covariances } = simulateShifts(5, design, "shifts");
    for (const [regime, matrix] of covariances.entries()) {
      for (const [i, row] of matrix.entries()) {
        for (const [j, truth] of row.entries()) {
          const errors = returns[i].map((x, t) => x * returns[j][t] - truth).filter((_, t) => regimeOn(t) === regime);
          expect(Math.abs(mean(errors))).toBeLessThan((4.5 * Math.hypot(...errors)) / errors.length);
        }
      }
    }
  });

  test("the true covariance has no error, and one that is a day late errs at the five shifts", () => {
    const data = simulateShifts(5, "unrelated axes", "score");
    const errorsOf = (lag) =>
      scoreCovariances({ covariance: (day) => data.covariances[regimeOn(day - lag)] }, data).errors;
    expect(errorsOf(0)).toEqual(Array(25).fill(0));
    const [, b, c] = data.covariances.map((matrix) => matrix[0][1]);
    expectNear(errorsOf(1)[1], (2 * Math.abs(b) + 2 * Math.abs(c - b) + Math.abs(c)) / 1600, 1e-12);
  });

  test("both methods' errors are well below the size of the entries", async () => {
    const { tables, charts } = await quickly("ghica-covariance");
    expect(charts).toEqual(["shares", "entry"]);
    expect(tables.errors.map((row) => row["Stand-in"])).toEqual(DESIGNS);
    for (const row of tables.errors) {
      expect(row.Least).toBeLessThan(row.Most);
      // Answering zero throughout would err by about 0.3 with eight series.
      for (const error of [row["GHICA error"], row["DCC error"]]) expect(error).toBeLessThan(0.25);
    }
  });
});

describe("ghica-portfolios", () => {
  const figuresOf = (rows, method) =>
    rows.filter((row) => row.Method === method && row.Days === 1).map((row) => [row.Rate, row.VaR, row.Loss]);
  const backtest = async (options) =>
    (await risk({ inSample: true, rho: 1, replications: 20_000, engine: "cpu", threads: 1, ...options })).backtests.map(
      (found) => [found.exceedanceRate, found.meanValueAtRisk, found.meanLossBeyond],
    );

  test("on many columns, the one-day rows are those of an in-sample back-test", async () => {
    const { series } = market({ assets: 11, days: 500 });
    const { tables, charts } = await quickly("ghica-portfolios", series);
    expect(charts).toEqual(["equal", "random"]);
    expect(figuresOf(tables.equal, "GHICA")).toEqual(await backtest({ series }));
    expect(figuresOf(tables.equal, "t(6), unscaled")).toEqual(await backtest({ series, method: "t6-unscaled" }));
  });

  test("on few columns, the weights come from the day before, and hold nothing where its returns cancel", async () => {
    const { series } = market({ assets: 2, days: 600 });
    const [a, b] = series.values;
    b[400] = -a[400];
    const { tables } = await quickly("ghica-portfolios", series);
    for (const [name, size] of Object.entries({ "day-by-day": (x) => x, bounded: Math.abs })) {
      const sums = a.map((x, t) => size(x) + size(b[t]));
      const values = [a, b].map((column) => [0, ...column.map((x, t) => (sums[t] === 0 ? 0 : x / sums[t]))]);
      expect(figuresOf(tables[name], "DCC-GARCH")).toEqual(
        await backtest({ series, method: "dcc", weights: { values } }),
      );
    }
  });

  test("too few returns are refused", async () => {
    await expect(quickly("ghica-portfolios", market({ days: 200 }).series)).rejects.toThrow(/needs 305 returns.* 200/);
  });

  realDataTest("GHICA's mean VaR on the DAX is within 10% of the slides' in every row", async () => {
    const args = ["study", "ghica-portfolios", realDataPath("dax20.csv"), "--quick", "--no-plots"];
    const { equal, random } = tablesOf(await runJson(args));
    const rows = [...equal, ...random].filter((row) => row.Method === "GHICA");
    expect(rows).toHaveLength(8);
    for (const row of rows) expectNear(row.VaR, row["VaR, slides"], 0.1);
  });
});

describe("ghica-examples", () => {
  test("hyperbolic variates have their law's variance", () => {
    const random = seedrandom.xor4096("hyperbolic").double;
    const { variance } = hyperbolicMoments({ lambda: 1, alpha: 1.7, beta: 0, delta: 0.5, mu: 0 });
    const errors = Array.from({ length: 50_000 }, () => hyperbolicVariate(1.7, 0.5, random) ** 2 - variance);
    expect(Math.abs(mean(errors))).toBeLessThan((4 * Math.hypot(...errors)) / errors.length);
  });

  test("ICA finds the slides' matrix and leaves no cross-cumulant; the negentropies are SciPy's", async () => {
    const { tables, charts } = await quickly("ghica-examples");
    expect(charts).toEqual(["ica", "negentropy"]);
    for (const row of tables.cumulants.filter(({ After }) => After === "ICA")) {
      expect(Math.abs(row.Simulated)).toBeLessThan((5 * row.SD) / Math.sqrt(10));
    }
    for (const row of tables.matrices.filter(({ Matrix }) => Matrix === "ICA")) {
      const [ours, theirs] = ["Simulated", "Slides"].map((origin) => [1, 2, 3].map((at) => row[`${origin} ${at}`]));
      const cosine = (3 * mean(ours.map((x, at) => x * theirs[at]))) / Math.hypot(...ours) / Math.hypot(...theirs);
      expect(cosine).toBeGreaterThan(0.99);
    }
    const row = tables.negentropy.find(({ p }) => p === 0.7);
    for (const [key, value] of Object.entries(NEGENTROPY)) expectNear(row[key], value, 1e-3);
  });

  test("data of other years are used for ICA, and the GARCH example is said to be left out", async () => {
    const { tables, warnings } = await quickly("ghica-examples", market().series);
    expect(tables.cumulants.every((row) => Number.isFinite(row.Stocks))).toBe(true);
    expect(warnings.join()).toContain("GARCH example is left out");
  });

  realDataTest(
    "Allianz's GARCH fits before the crash and overall are within a standard error of the slides'",
    async () => {
      const { garch } = tablesOf(
        await runJson(["study", "ghica-examples", realDataPath("dax20.csv"), "--quick", "--no-plots"]),
      );
      const rows = garch.filter(({ Period }) => Period.startsWith("1988"));
      expect(rows).toHaveLength(6);
      for (const row of rows) expect(Math.abs(row.Ours - row.Slides)).toBeLessThan(row["SE, slides"]);
    },
  );
});

import { describe, expect, test } from "vitest";
import { readWeights } from "../../../src/analyses/risk/read-weights.js";
import { weightsField } from "../../../src/analyses/risk/weights.js";
import { parseField } from "../../../src/base/field.js";
import { risk } from "../../../src/index.js";
import { market } from "./market.js";

const { series } = market({ days: 400 });
const { dates, names, values } = series;
const run = (weights, options = {}) => risk({ series, weights, method: "riskmetrics", probability: 0.05, ...options });
const read = (text, options = {}) => readWeights({ name: "w.csv", bytes: new TextEncoder().encode(text) }, options);

describe("a file of weights", () => {
  test.each([
    "asset,weight\nS3,-0.25\ns1,0.5\nS2,0.75\n",
    "S1,50%\nS2,75%\nS3,-25%\n",
    "S2;S1;S3\r\n0,75;0,5;-0,25\r\n",
    "Holdings\n\nWeight (%),Company,Ticker\n50,Alpha,S1\n75,Beta,S2\n-25,Gamma,S3\n100,Total,\n",
    "```csv\nasset,weight\n,-\nS1,0.5\nS2,0.75\nS3,-0.25\n```\n",
    "0.5,0.75,-0.25",
    "weight\n0.5\n0.75\n(0.25)\n",
    "date,S1,S2,S3\n2001-01-01,50%,75%,-25%\n",
    "date,asset,weight\n2001-01-01,S1,0\n2001-01-01,S2,0\n2001-01-01,S3,1\n2002-01-01,S1,.5\n2002-01-01,S2,.75\n2002-01-01,S3,-.25\n",
  ])("%j is understood", async (text) => {
    expect((await run(read(text))).weights).toEqual([0.5, 0.75, -0.25]);
  });

  test("may have tickers that are numbers or look like missing values", () => {
    expect(read("ticker,weight\n7203,0.25\nNA,0.25\nX,0.5")).toEqual({ 7203: 0.25, NA: 0.25, X: 0.5 });
    expect(read("ticker,weight\n7203,0.25\n6758,0.75")).toEqual({ 7203: 0.25, 6758: 0.75 });
  });

  test.each([
    ["S1,0.5\nS1,0.2", /"S1" is named twice/],
    ["S1,0.5\nS2,half", /weight 2 is "half", which is not a number/],
    ["S1;1.000\nS2;2.000", /two ways: give --decimal/],
    ["date,S1,S2\n2001-01-01,1,0\n2001-01-02,,1\n2001-01-03,1,0", /^--weights w.csv: .*S1.*write 0/],
    ["asset,weight\n,0.5\n,0.5", /weight 1 has no name/],
    ["", /^--weights w.csv: /],
  ])("%j is refused", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

test("a file past the limit is refused before it is read", () => {
  expect(() => readWeights({ name: "w.csv", bytes: new Uint8Array(50_000_001) })).toThrow(/w.csv: .*limit of 50 MB/);
});

describe("typed weights", () => {
  const typed = (text) => parseField("weights", weightsField, text);

  test.each([
    ["60%, 40 %", [0.6, 0.4]],
    ["0,6;40,0%", [0.6, 0.4]],
    ["ACME=0.6, BOLT = -1/4", { ACME: 0.6, BOLT: -0.25 }],
    ["EURUSD=X=60%,7203=40%", { "EURUSD=X": 0.6, 7203: 0.4 }],
  ])("%s", (text, weights) => {
    expect(typed(text)).toEqual(weights);
  });

  test.each([
    ["A=0.6,A=0.4", /names "A" twice/],
    ["A=0.6,0.4", /NAME=number/],
    ["A=most", /NAME=number/],
    ["%,40%", /NAME=number/],
  ])("%s is refused", (text, message) => {
    expect(() => typed(text)).toThrow(message);
  });
});

describe("day-by-day weights", () => {
  const table = names.map((_, i) => dates.map((_, day) => Math.sin(day + i)));
  const earned = (day, row) => values.reduce((sum, column, i) => sum + table[i][row] * column[day], 0);

  test("are held over the return of their own date, with or without dates", async () => {
    for (const weights of [{ dates, names, values: table }, { values: table }]) {
      const { history } = (await run(weights, { backtest: true })).backtests[0];
      expect(history.returns).toEqual(dates.slice(300).map((_, at) => earned(300 + at, 300 + at)));
      const until = await run(
        table.map((column) => column[350]),
        { to: dates[349] },
      );
      expect(history.valueAtRisk[50]).toBe(until.forecasts[0].valueAtRisk);
    }
  });

  test("are carried forward, and a row is used for the next period only once its date has come", async () => {
    const rows = [320, 360];
    const weights = { dates: rows.map((row) => dates[row]), values: table.map((own) => rows.map((row) => own[row])) };
    const { history } = (await run(weights, { backtest: true })).backtests[0];
    expect(history.returns).toEqual(dates.slice(320).map((_, at) => earned(320 + at, at < 40 ? 320 : 360)));
    expect((await run(weights, { to: dates[345] })).weights[0]).toBe(table[0][320]);
    expect((await run(weights, { to: dates[359] })).weights[0]).toBe(table[0][360]);
  });
});

test.each([
  [[0.5, 0.5], /gives 2 weights for 3 columns/],
  [[0, 0, 0], /all zero/],
  [[1, Number.NaN, 0], /--weights/],
  [{ S1: 1, S2: 0 }, /no weight for "S3"/],
  [{ S1: 1, S2: 0, S3: 0, S4: 1 }, /names "S4"/],
  [
    {
      values: [
        [1, 2],
        [1, 2],
        [1, 2],
      ],
    },
    /2 rows and no dates/,
  ],
  [{ dates: ["2030-01-01"], values: [[1], [1], [1]] }, /start too late/],
])("weights %j are refused", async (weights, message) => {
  await expect(run(weights, { backtest: true })).rejects.toThrow(message);
});

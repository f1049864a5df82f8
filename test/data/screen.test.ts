import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { prepareObservations } from "../../src/data/prepare.js";
import { inspectSeries, readSeries } from "../../src/index.js";
import { realDataPath, realDataTest } from "../support/real-data.js";
import { COUNT, dates, fileOf, noise, P, Q, volumes, yields } from "./market.js";
import { DAY_MS, walk, weekdays } from "./read/sample.js";

const matching = (pattern) => expect.stringMatching(pattern);
const warningsOf = (columns, kind = "returns", days = dates) =>
  prepareObservations({ dates: days, names: Object.keys(columns), values: Object.values(columns) }, kind).warnings;
const times = (column, factor, from, to = COUNT) => column.map((x, at) => (at >= from && at < to ? x * factor : x));

describe("columns that are no prices", () => {
  const [V, W] = [volumes(1), volumes(2)];

  test.each(
    [
      [{ ALFA: P, ALFA_Menge: V, BETA: Q, BETA_Menge: W }],
      [{ "Stand ALFA": P, "Handel ALFA": V, "Stand BETA": Q, "Handel BETA": W }],
      [{ ALFA: P, "ALFA osinkotuotto": yields(P), BETA: Q, "BETA osinkotuotto": yields(Q) }],
      [{ ALFA: P, AlfaDivYield: walk(COUNT, 3, { decimals: 4 }), BETA: Q }],
      [{ 贵州茅台: P, 贵州茅台总手: V, 招商银行: Q, 招商银行总手: W }],
      [{ p1: P, v1: V, p2: Q, v2: W }],
      [{ Газпром: P, Сбербанк: Q, Объём: V }],
      [{ ALFA: P, "ALFA KGV": P.map((x) => (x / 3.1).toFixed(1)), BETA: Q }],
      [{ ALFA: P, "ALFA P/E": P.map((x) => (x / 3.1).toFixed(3)), BETA: Q }],
      [
        {
          kerroin: times(
            P.map(() => 100),
            0.1,
            200,
          ),
          ALFA: P,
          BETA: Q,
        },
      ],
    ].map(([columns]) => [Object.keys(columns).join(), columns]),
  )("are left out of %s, unless asked for", (_, columns) => {
    expect(readSeries(fileOf(columns))).toMatchObject({ values: [P, Q], notes: [matching(/no prices/)] });
    expect(readSeries(fileOf(columns), { nonPrices: "keep" }).names).toEqual(Object.keys(columns));
  });

  test("are left out under a heading that repeats, and from one ticker's record", () => {
    expect(readSeries(fileOf({ A: P, x: V, B: Q, y: W }).replace("x,B,y", "Handel,B,Handel")).values).toEqual([P, Q]);
    expect(readSeries(fileOf({ tic: P.map(() => "ACME"), prccd: P, cshtrd: V })).values).toEqual([P]);
  });

  test("do not cost the prices a row where they have a gap", () => {
    expect(readSeries(fileOf({ A: P, A_vol: V.with(7, "") })).values).toEqual([P]);
  });

  test("are not funds that are named after a yield, nor a regression's counts", () => {
    const fund = P.map((price, at) => (price * Q[at] ** 0.3).toFixed(3));
    for (const columns of [
      { World: P, "World High Dividend Yield": fund },
      { SPX: P, "iShares Core": P.map((x) => 3 * x), "ProShares Short": yields(P) },
      { sales: V, price: P, visits: W },
    ]) {
      expect(readSeries(fileOf(columns)).names).toEqual(Object.keys(columns));
    }
  });

  test.each([
    [V, /scatters about its level.* on \d{4}-/],
    [yields(P), /one over "A"/],
    [P.map((price) => (30 / price).toFixed(2)), /one over "A"/],
    [P.map((price) => 5000 * price), /a multiple of "A"/],
    [
      times(
        P.map(() => 250),
        1.2,
        200,
      ),
      new RegExp(`constant but for 1 step.* on ${dates[200]}`),
    ],
  ])("by their numbers alone get a warning, and no more: %#", (X, fault) => {
    const series = readSeries(fileOf({ A: P, B: Q, X }));
    const { names, warnings } = prepareObservations(series, "returns", {}, { keepStale: true });
    expect([names, warnings[0]]).toEqual([
      ["A", "B", "X"],
      matching(/^"X" does not behave like a price.*--columns "A,B"/),
    ]);
    expect(warnings[0]).toMatch(fault);
    expect(prepareObservations(series, "values").warnings).toEqual([]);
  });
});

test("the cure for a yield names the price, whichever comes first", () => {
  expect(warningsOf({ q: yields(P), r: P })).toEqual([matching(/^"q" does not behave.*--columns "r"/)]);
});

test("a last row that is one day short of a week is named, unless holidays have moved others", () => {
  const fridays = dates.map((_, at) => Date.UTC(2012, 0, 6) + 7 * at * DAY_MS);
  const earlyAt = (...places) =>
    fridays.map((day, at) => new Date(day - (places.includes(at) ? DAY_MS : 0)).toISOString().slice(0, 10));
  expect(warningsOf({ P }, "returns", earlyAt(COUNT - 1))).toEqual([matching(/off the weekly grid/)]);
  expect(warningsOf({ P }, "returns", earlyAt(13, COUNT - 1))).toEqual([]);
});

describe("jumps", () => {
  test("in values that are taken as they are count as splits if those are logged, or called a close", () => {
    const screened = (name, transform) =>
      prepareObservations({ dates, names: [name], values: [times(P, 1 / 4, 150)] }, "values", {}, { transform })
        .warnings;
    const split = [matching(/4-for-1 split/)];
    expect([screened("x", "log-diff"), screened("Schluss"), screened("x")]).toEqual([split, split, []]);
  });

  test.each([
    [1 / 2, "2-for-1 split"],
    [2 / 3, "3-for-2 split"],
    [1 / 7, "7-for-1 split"],
    [8, "1-for-8 reverse split"],
    [1000, "factor of 1000 .*units"],
    [1 / 1936.27, "factor of 19\\d\\d .*units"],
  ])("by %d are named wherever they lie", (factor, cause) => {
    for (const at of [1, 150, COUNT - 1]) {
      expect(warningsOf({ P: times(P, factor, at), Q })).toEqual([
        matching(new RegExp(`^"P"(?=.*on ${dates[at]}).*${cause}`)),
      ]);
    }
  });

  test("that are undone at once are named, unless the whole market makes them", () => {
    const [R, dip] = [walk(COUNT, 70), (column) => times(column, 0.88, 100, 101)];
    expect(warningsOf({ P: dip(P), Q, R })).toEqual([
      matching(new RegExp(`^"P" is .* on ${dates[100]}.*undone at once`)),
    ]);
    expect(warningsOf({ P: dip(P), Q: dip(Q), R: dip(R) })).toEqual([]);
  });

  test("are not a crash, a devaluation or a penny stock's tick", () => {
    const storm = walk(COUNT, 50, { volatility: 0.12, decimals: 6 });
    const crash = P.map((price, at) => (at < 150 ? price : (P[149] * 0.5 * storm[at]) / storm[150]));
    const penny = noise(3).map((x) => (x > 2 ? 0.02 : 0.01));
    for (const column of [crash, times(P, 0.83, 150), penny]) {
      expect(warningsOf({ column }).filter((line) => !line.includes("stands still"))).toEqual([]);
    }
  });

  test("are not seen in 100 sound prices of any volatility", () => {
    const prices = Array.from({ length: 100 }, (_, at) =>
      walk(COUNT, 1000 + at, { volatility: 0.002 + at / 2000, decimals: 5 }),
    );
    expect(warningsOf({ ...prices })).toEqual([]);
  });
});

test.each([
  ["rates", walk(COUNT, 4, { decimals: 3 })],
  ["values", walk(COUNT, 4, { decimals: 3 })],
  ["values", volumes(1)],
  ["returns", noise(1)],
])("a change of units in %s is named", (kind, column) => {
  const near = dates.slice(179, 182).join("|");
  expect(warningsOf({ X: times(column, 0.01, 180) }, kind)).toContainEqual(
    matching(new RegExp(`"X" .*factor of (about )?100 on (${near})`)),
  );
});

describe.each(["returns", "rates", "values"])("the dates of %s", (kind) => {
  const every = (days, count, start) =>
    Array.from({ length: count }, (_, at) =>
      new Date(Date.parse(start) + at * days * DAY_MS).toISOString().slice(0, 10),
    );
  const monthly = Array.from({ length: 60 }, (_, at) => new Date(Date.UTC(2010, at)).toISOString().slice(0, 10));
  const warned = (days) => warningsOf({ X: P.slice(0, days.length).map((x) => x / 10) }, kind, days);

  test.each([
    [[...weekdays(100, "2019-08-12"), ...every(7, 30, "2020-01-03")], /daily to weekly on 2019-12-27/],
    [[...monthly, ...every(7, 30, "2015-01-01")], /monthly to weekly on 2015-01-01.*--from 2015-01-01/],
    [[...monthly, "2014-12-30"], /2014-12-30, is off the monthly grid.*--to 2014-12-01/],
    [[...every(7, 30, "2020-01-06"), "2020-07-31"], /off the weekly grid/],
  ])("get a warning where their spacing changes: %#", (days, warning) => {
    expect(warned(days)).toEqual([matching(warning)]);
  });

  test("get none for a holiday", () => {
    expect([warned(weekdays(100).toSpliced(50, 6)), warned([...every(7, 30, "2020-01-03"), "2020-07-30"])]).toEqual([
      [],
      [],
    ]);
  });
});

realDataTest("real data raise no alarm, but for values that are wrong", () => {
  const folders = ["", "classic/", "as-downloaded/"];
  const files = folders
    .flatMap((folder) => readdirSync(realDataPath(folder)).map((name) => folder + name))
    .filter((name) => /csv$/i.test(name));
  const alarms = files.flatMap((name) => {
    const bytes = readFileSync(realDataPath(name));
    const series = readSeries(bytes);
    const prepared = (kind) => {
      try {
        return prepareObservations(series, kind, { nonpositive: "drop" }).warnings;
      } catch (error) {
        return error.name === "InputError" ? [] : expect.unreachable(error);
      }
    };
    const all = new Set([...inspectSeries(bytes).warnings, ...["returns", "rates", "values"].flatMap(prepared)]);
    return [...all]
      .filter((line) => /factor|like a price|undone|grid|swapped|change from|around 1|Weekends/.test(line))
      .map((line) => [name, line]);
  });
  // The DAX prices dip for one day each summer, by the dividend: they were adjusted a day late.
  expect(alarms).toEqual([
    ["dax20.csv", matching(/^"ALLIANZ" is 8.613916 on 1974-01-21.*undone at once/)],
    ["fx7.csv", matching(/^"DKK" is 8.278 on 2000-11-28.*or deleted\.$/)],
  ]);
});

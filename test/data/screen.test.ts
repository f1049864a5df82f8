import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { prepareObservations } from "../../src/data/prepare.js";
import { quantile } from "../../src/data/screen/measures.js";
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

describe("under a heading that says nothing", () => {
  const running = (moves, keep = 1) => {
    let sum = 0;
    return moves.map((move) => {
      sum = keep * sum + move;
      return sum;
    });
  };
  const rounded = (column, decimals) => column.map((x) => Number(x.toFixed(decimals)));
  const growth = (seed, drift) => running(noise(seed).map((x) => 0.008 * x + drift)).map(Math.exp);
  const rate = rounded(
    running(noise(5)).map((x) => 4 + 0.04 * x),
    3,
  );
  const bond = rounded(
    rate.map((y, at) => 130 * Math.exp(-0.04 * y + 0.0002 * noise(6)[at])),
    2,
  );
  const said = (columns) => warningsOf(columns).filter((line) => !line.includes("stands still"));

  test.each([
    ["a steady volume", noise(1).map((x) => Math.round(2e6 + 4e4 * x)), /keeps coming back/],
    ["a volume with some memory", running(noise(1), 0.7).map((x) => Math.round(2e6 + 5e4 * x)), /keeps coming back/],
    [
      "a small spread",
      rounded(
        noise(2).map((x) => 0.01 + 0.02 * Math.exp(0.5 * x)),
        2,
      ),
      /back to about 0.03/,
    ],
    [
      "a smooth rate",
      rounded(
        running(running(noise(3), 0.9)).map((x) => 3 * Math.exp(0.003 * x)),
        3,
      ),
      /glides/,
    ],
    ["a bond's yield", rate, /moves against "B"/],
  ])("%s is named", (_, X, fault) => {
    const warnings = said({ A: P, B: bond, X });
    expect(warnings).toEqual([matching(/^"X" does not behave like a price.* on \d{4}-.*--columns "A,B"/)]);
    expect(warnings[0]).toMatch(fault);
  });

  test.each([
    [
      "from zero, in per cent",
      rounded(
        growth(4, 0.004).map((x) => 100 * x - 99),
        2,
      ),
    ],
    [
      "from later on",
      rounded(
        growth(4, 0.002).map((x) => 1.2 * x - 1),
        5,
      ),
    ],
  ])("a cumulative return is named: %s", (_, X) => {
    expect(said({ X })).toEqual([matching(new RegExp(`^"X" starts at .* on ${dates[0]}.*--values cumulative`))]);
  });

  test.each([
    [
      "a pegged currency",
      rounded(
        running(noise(1), 0.8).map((x) => 7.8 + 0.004 * x),
        4,
      ),
    ],
    [
      "a money-market fund",
      rounded(
        dates.map((_, at) => 10 * 1.0002 ** at),
        4,
      ),
    ],
    [
      "a crawling peg",
      rounded(
        dates.map((_, at) => 8 * 1.002 ** at),
        3,
      ),
    ],
    [
      "a coin pegged to 1",
      rounded(
        noise(1).map((x) => 1 + 0.0003 * x),
        5,
      ),
    ],
    ["a bond fund", walk(COUNT, 9, { volatility: 0.002 })],
    ["a penny stock", walk(COUNT, 0.08, { volatility: 0.04 })],
    [
      "a coin that soars",
      rounded(
        growth(7, 0.002).map((x) => 0.05 * x ** 7),
        5,
      ),
    ],
    ["a price in won", walk(COUNT, 700, { decimals: 0 }).map((x) => 100 * x)],
    [
      "a geared inverse fund",
      rounded(
        P.map((x) => 20 * (50 / x) ** 3),
        2,
      ),
    ],
  ])("%s passes", (_, X) => {
    expect(said({ A: P, B: Q, X })).toEqual([]);
  });

  test("a rate that wanders as a price does is told only by its heading", () => {
    const rates = ["Leitzins", "DGS10", "US10Y", "OAT (%)", "Taux BCE", "Fed funds"];
    const assets = ["X", "High Yield Fund", "Taux de change", "Bond 7-10Y", "Treasury 4.5%", "3M"];
    expect([...rates, ...assets].filter((name) => said({ P, [name]: rate }).length > 0)).toEqual(rates);
  });

  test("a cumulative return far from zero is told only by a word of its heading", () => {
    const column = walk(COUNT, 0.8, { decimals: 4 });
    expect([said({ X: column }), said({ cum_pnl: column })]).toEqual([[], [matching(/--values cumulative/)]]);
  });

  test("one asset's high, low and close are named, and its bid, ask and mid are not", () => {
    const [h, l] = [1, -1].map((side) => noise(side).map((x, at) => P[at] + 0.3 * side * Math.abs(x)));
    expect(said({ h, l, c: P })).toEqual([matching(/^"h" and "l" enclose "c".*--columns/)]);
    expect(said({ h, l, m: h.map((x, at) => (x + l[at]) / 2) })).toEqual([]);
  });

  test("a bond's gross returns, which seldom fall below 1, are named", () => {
    expect(said({ X: noise(1).map((x) => 1.005 + 0.004 * x) })).toEqual([matching(/--values gross/)]);
  });

  test("a volume with a zero is refused with its own cure", () => {
    expect(() => said({ P, X: volumes(1).with(9, 0) })).toThrow(/if it is a volume.*--columns/);
  });

  test("dates in an unknown spelling do not pass in silence", () => {
    const short = dates.map((date) => date.slice(2).replaceAll("-", ""));
    const warned = (days, name) =>
      prepareObservations(readSeries(fileOf({ P }, days).replace("date", name)), "returns").warnings;
    expect(warned(short, "pvm")).toEqual([matching(/^"pvm" does not behave.*counts on from 191202/)]);
    expect(warned(short, "date")).toEqual([matching(/^"date" has "191202", which is not read as a date/)]);
    const weeks = dates.map((_, at) => `vko ${1 + (at % 52)} ${2010 + Math.floor(at / 52)}`);
    expect(warned(weeks, "aika")).toEqual([matching(/^"aika" has "vko 1 2010", which is not read/)]);
  });
});

test("weekends on a line from Friday to Monday are named, unless weekdays are on one too", () => {
  const days = dates.map((_, at) => new Date(Date.UTC(2019, 11, 2 + at)).toISOString().slice(0, 10));
  const filled = P.slice(0, 295).map((price, at) => {
    const past = Math.max(0, (at % 7) - 4);
    return Number((past ? P[at - past] + ((P[at - past + 3] - P[at - past]) * past) / 3 : price).toFixed(2));
  });
  const warned = (X) => warningsOf({ X }, "returns", days.slice(0, X.length));
  expect(warned(filled)).toEqual([matching(/from 2019-12-07, lie on a line.*--weekends drop/)]);
  expect([warned(P), warned(days.map((_, at) => 100 * 1.0001 ** at))]).toEqual([[], []]);
});

test("a bar in Swedish gives its close", () => {
  const bar = { Öppningskurs: Q, Högsta: Q, Lägsta: Q, Stängningskurs: P, Omsättning: volumes(1) };
  expect(readSeries(fileOf(bar)).values).toEqual([P]);
});

describe("a split among returns", () => {
  const returnsOf = (prices, form) => prices.map((price, at) => form(price / (prices[at - 1] ?? 50)));
  const forms = { log: Math.log, simple: (x) => x - 1, "per cent": (x) => 100 * (x - 1) };

  test.each(Object.keys(forms))("is named in %s returns", (form) => {
    for (const [factor, split, at] of [
      [1 / 4, "4-for-1", 150],
      [1 / 2, "2-for-1", 0],
      [10, "1-for-10", COUNT - 1],
    ]) {
      const R = returnsOf(times(P, factor, at), forms[form]);
      const warning = matching(new RegExp(`^The price behind "R".* on ${dates[at]}.*${split}`));
      expect(warningsOf({ R })).toContainEqual(warning);
      expect(inspectSeries(fileOf({ R })).warnings).toEqual([warning]);
    }
  });

  test("is not a pegged currency's leap in per cent", () => {
    const leaps = { 40: -0.69, 120: 0.55, 200: -0.47, 260: 0.6 };
    expect(warningsOf({ R: noise(1).map((x, at) => leaps[at] ?? 0.015 * x) })).toEqual([]);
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
    [[...every(14, 30, "2018-01-05"), ...weekdays(60, "2019-03-01")], /three a month to daily on 2019-03-01/],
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
      .filter((line) =>
        /factor|like a price|undone|grid|swapped|change from|around 1|Weekends|so far|enclose|as a date/.test(line),
      )
      .map((line) => [name, line]);
  });
  // The DAX prices dip for one day each summer, by the dividend: they were adjusted a day late.
  expect(alarms).toEqual([
    ["dax20.csv", matching(/^"ALLIANZ" is 8.613916 on 1974-01-21.*undone at once/)],
    ["fx7.csv", matching(/^"DKK" is 8.278 on 2000-11-28.*or deleted\.$/)],
  ]);
});

test("a quantile is the value that sorting puts at its rank", () => {
  const lists = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true })), { maxLength: 60 });
  const check = (values, share) => {
    const expected = Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))] ?? Number.NaN;
    expect(quantile(values, share) + 0).toBe(expected + 0);
  };
  fc.assert(fc.property(lists, fc.constantFrom(0, 0.25, 0.5, 0.9, 1), check), { seed: 1, numRuns: 500 });
});

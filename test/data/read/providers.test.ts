import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inspectSeries, readSeries } from "../../../src/index.js";
import { realDataPath, realDataTest } from "../../support/real-data.js";
import { A, B, bar, C, comma, dates, each, quoted } from "./layouts/numbers.js";
import { DAY_MS, lines, withThousands } from "./sample.js";

const BOM = "\ufeff";
const RATE = "Euro short-term rate (EST.B.EU000A2X2A25.WT)";
const CODE = "BBEX3.D.USD.EUR.BB.AC.000";
const TICKERS = ["BND", "SPY", "TSLA"];
const FIELDS = ["Adj Close", "Close", "High", "Low", "Open", "Volume"];

const weekendAfter = (date) =>
  new Date(date).getUTCDay() === 5
    ? [1, 2].map((days) => new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10))
    : [];
const lessLevel = (values) => values.map((value) => Number((value - 45).toFixed(2)));

/** Each provider's layout, with generated numbers, and what the provider's own file holds. */
const PROVIDERS = {
  "fred_DTB3_new_header.csv": {
    text: lines(
      "observation_date,DTB3",
      "2019-11-28,",
      each(({ date, c }) => `${date},${c}`),
    ),
    columns: { DTB3: C },
    real: [6521, "2000-01-03", "2026-01-29", [3.59]],
  },
  "fed_FRB_H15.csv": {
    options: { columns: ["RIFLGFCM03_N.B"] },
    text: lines(
      quoted("Series Description", "Yield at 1-month  maturity, quoted", "Yield at 3-month  maturity, quoted"),
      quoted("Unit:", "Percent:_Per_Year", "Percent:_Per_Year"),
      quoted("Multiplier:", 1, 1),
      quoted("Currency:", "NA", "NA"),
      quoted("Unique Identifier:", "H15/H15/RIFLGFCM01_N.B", "H15/H15/RIFLGFCM03_N.B"),
      quoted("Time Period", "RIFLGFCM01_N.B", "RIFLGFCM03_N.B"),
      "2019-11-28,ND,ND",
      each(({ date, b, c }) => `${date},${b},${c}`),
    ),
    columns: { "RIFLGFCM03_N.B": C },
    real: [862, "2020-08-19", "2024-01-30", [5.42]],
  },
  "ustreasury_daily-treasury-rates.csv": {
    options: { columns: ["3 Mo"] },
    text: lines(
      'Date,"1 Mo","2 Mo","3 Mo"',
      each(({ on, at, b, c }) => `${on("{MM}/{DD}/{YYYY}")},${b},${at < 30 ? "" : b},${c}`).reverse(),
    ),
    columns: { "3 Mo": C },
    real: [900, "2018-08-24", "2022-03-31", [0.52]],
  },
  "ecb_portal_estr.csv": {
    text: lines(
      quoted("DATE", "TIME PERIOD", RATE),
      each(({ date, on, c }) => quoted(date, on("{DD} {MMM} {YYYY}"), -c)),
    ),
    columns: { [RATE]: C.map((rate) => -rate) },
    real: [900, "2019-10-01", "2023-03-30", [2.896]],
  },
  "ecb_eurofxref-hist.csv": {
    options: { columns: ["usd", "jpy"] },
    text: lines("Date,USD,JPY,CYP,GBP,", each(({ date, a, b, c }) => `${date},${c},${b},N/A,${a},`).reverse()),
    columns: { USD: C, JPY: B },
    real: [900, "2021-11-03", "2025-05-09", [1.1252, 163.36]],
  },
  "bundesbank_BBEX3_usd_eur.csv": {
    text: lines(
      `${BOM}"";${CODE};${CODE}_FLAGS`,
      ['"";Kurs / 1 EUR = ... USD;', "Dezimalstellen;4;", "Dimension;Eins;", "Einheit;USD;"],
      ["Kommentar;Täglich, um 14.15 Uhr;", "Stand vom;04.04.2020 16:01:15 Uhr;"],
      each(({ date, c }) => [
        `${date};${comma(c.toFixed(4))};`,
        ...weekendAfter(date).map((day) => `${day};.;Kein Wert`),
      ]),
    ),
    columns: { [CODE]: C },
    real: [634, "2019-10-28", "2022-04-14", [1.0878]],
  },
  "yahoo_MDLZ.csv": {
    text: lines(
      "Date,Open,High,Low,Close,Adj Close,Volume",
      each(({ date, at, b }) => [date, ...bar(b), b + 1, b.toFixed(6), 1000 + at].join()),
    ),
    columns: { "Adj Close": B },
    real: [900, "2020-10-30", "2024-05-30", [67.889999]],
  },
  "yfinance_history_tz_MDLZ.csv": {
    text: lines(
      "Date,Open,High,Low,Close,Volume,Dividends,Stock Splits",
      each(({ date, at, b }) =>
        [`${date} 00:00:00-0${at < 70 ? 5 : 4}:00`, ...bar(b), b, 1000 + at, "0.0", "0.0"].join(),
      ),
    ),
    columns: { Close: B },
    real: [900, "2021-08-05", "2025-03-06", [66.760002]],
  },
  "yfinance_multi_BND_SPY_TSLA.csv": {
    text: lines(
      ["Price", ...FIELDS.flatMap((field) => TICKERS.map(() => field))].join(),
      ["Ticker", ...FIELDS.flatMap(() => TICKERS)].join(),
      `Date${",".repeat(18)}`,
      each(({ date, a, b, c }) => [date, ...FIELDS.flatMap((_, at) => [a + at, b + at, c + at])].join()),
    ),
    columns: { BND: A, SPY: B, TSLA: C },
    real: [900, "2021-12-29", "2025-07-31", [72.957993, 632.080017, 308.269989]],
  },
  "stooq_spx_d.csv": {
    text: lines(
      "Date,Open,High,Low,Close,Volume",
      each(({ date, at, a }) => [date, ...bar(a), a, 1904522222 + at].join()),
    ),
    columns: { Close: A },
    real: [900, "2018-06-28", "2022-01-24", [4410.13]],
  },
  "investing_sp500.csv": {
    text: lines(
      BOM + quoted("Date", "Price", "Open", "High", "Low", "Vol.", "Change %"),
      each(({ on, a }) =>
        quoted(on("{MM}/{DD}/{YYYY}"), withThousands(a), bar(a, withThousands), "", "-1.09%"),
      ).reverse(),
    ),
    columns: { Price: A },
    real: [900, "2016-01-04", "2019-07-31", [2980.4]],
  },
  "french_factors_daily.CSV": {
    text: lines(
      [
        "This file was made using the 202003 database.",
        "The bill's return is a rate that, over the days",
        "in the month, compounds.",
        "",
      ],
      ",Mkt-RF,SMB,HML,RF",
      each(({ on, at, a, b, c }) =>
        [on("{YYYY}{MM}{DD}"), ...[lessLevel(B)[at], a, b, c].map((x) => String(x).padStart(8))].join(),
      ),
      ["", "Copyright 2020"],
    ).replaceAll("\n", "\r\n"),
    columns: { "Mkt-RF": lessLevel(B), SMB: A, HML: B, RF: C },
    real: [900, "2020-05-06", "2023-11-30", [0.35, -0.45, 0.01, 0.021]],
  },
  "long_djia_3tickers_2017.csv": {
    text: lines(
      "Date,Open,High,Low,Close,Volume,Name",
      Object.entries({ MMM: A, KO: B, IBM: C }).flatMap(([name, closes]) =>
        each(({ date, at }) => [date, ...bar(closes[at]), closes[at], 1000 + at, name].join()),
      ),
    ),
    columns: { MMM: A, KO: B, IBM: C },
    real: [251, "2017-01-03", "2017-12-29", [235.37, 45.88, 153.42]],
  },
};

describe.each(Object.entries(PROVIDERS))("%s", (name, { text, options, columns, real }) => {
  test("in its layout, every date and number is read, without a warning", () => {
    const expected = { dates, names: Object.keys(columns), values: Object.values(columns), warnings: [] };
    expect(readSeries(Buffer.from(text), options)).toMatchObject(expected);
  });

  realDataTest("as downloaded, it has the known span and last values", () => {
    const [observations, from, to, last] = real;
    expect(inspectSeries(readFileSync(realDataPath(`as-downloaded/${name}`)), options)).toMatchObject({
      columns: Object.keys(columns),
      observations,
      from,
      to,
      last: last.map((value) => expect.closeTo(value, 6)),
    });
  });
});

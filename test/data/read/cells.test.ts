import { describe, expect, test } from "vitest";
import { inspectSeries, readSeries } from "../../../src/index.js";
import { lines, refusal, serial, spell, walk, weekdays } from "./sample.js";
import { workbook } from "./workbook.js";

const dates = weekdays(60);
const withDates = (cells) =>
  lines(
    "date;x",
    cells.map((cell, at) => `${cell};${at}.5`),
  );
const withValues = (cells) =>
  lines(
    "date;x",
    cells.map((cell, at) => `${dates[at]};${cell}`),
  );
const datesOf = (cells, options = {}) => readSeries(withDates(cells), options).dates;
const valuesOf = (cells, options = {}) => readSeries(withValues(cells), options).values[0];

describe("dates", () => {
  test.each([
    "{YYYY}/{M}/{D}",
    "{YYYY}.{MM}.{DD}",
    "{YYYY}{MM}{DD}",
    "{D}/{M}/{YYYY}",
    "{M}/{D}/{YY}",
    "{DD}-{MM}-{YYYY}",
    "{DD}.{MM}.{YY}",
    "{D}. {M}. {YYYY}",
    "{YY}-{MM}-{DD}",
    "{DD} {MMM} {YY}",
    "{DD}{MMM}{YYYY}",
    "{MMMM} {D}, {YYYY}",
    "Monday, {D}th of {MMMM} {YYYY}",
    "{YYYY}-{MMM}-{DD}",
    "{YYYY}年{M}月{D}日",
    "{YYYY}-{MM}-{DD}T00:00:00.000Z",
    "{YYYY}-{MM}-{DD} 23:30:00-11:00",
    "{YYYY}-{MM}-{DD} 00:00:00+09:00",
    "{YYYY}-{MM}-{DD} 00:00:00 UTC",
    "{M}/{D}/{YYYY} 4:00:00 PM",
    "{YYYY}{MM}{DD} 160000",
    "Thu {MMM} {DD} {YYYY} 00:00:00 GMT+0100 (CET)",
  ])("%s", (pattern) => {
    expect(datesOf(dates.map((date) => spell(date, pattern)))).toEqual(dates);
  });

  test.each(["de", "fr", "es", "it", "pt", "nl", "sv", "pl", "tr"])("months in the language %s", (language) => {
    const year = weekdays(260);
    const name = (date, month) => new Date(date).toLocaleDateString(language, { month, timeZone: "UTC" });
    for (const month of ["long", "short"]) {
      expect(datesOf(year.map((date) => spell(date, `{D} ${name(date, month)} {YYYY}`)))).toEqual(year);
    }
  });

  test.each([
    ["2019-12 2020-01", "monthly"],
    ["2019M12 2020M01", "monthly"],
    ["201912 202001", "monthly"],
    ["Dec-19 Jan-20", "monthly"],
    ["12/2019 01/2020", "monthly"],
    ["2019Dec 2020Jan", "monthly"],
    ["2019Q4 2020Q1", "quarterly"],
    ["Q4-2019 Q1-2020", "quarterly"],
    ["2019 2020", "yearly"],
  ])("%s are %s, and stand for their first day", (cells, frequency) => {
    expect(inspectSeries(withDates(cells.split(" ")))).toMatchObject({ to: "2020-01-01", frequency });
  });

  test("weeks stand for their Monday", () => {
    expect(datesOf(["2020-W53", "2021-W01"])).toEqual(["2020-12-28", "2021-01-04"]);
  });

  test("two-figure years stay in one piece", () => {
    const years = Array.from({ length: 80 }, (_, at) => `${1945 + at}-01-31`);
    expect(datesOf(years.map((date) => spell(date, "{M}/{D}/{YY}")))).toEqual(years);
  });

  test("times are kept within a day, in UTC, so that the hour when clocks go back is no repeat", () => {
    const stamps = ["2020-11-01 00:30:00-04:00", "2020-11-01 01:30:00-04:00", "2020-11-01 01:30:00-05:00"];
    expect(datesOf(stamps)).toEqual(["2020-11-01T04:30:00", "2020-11-01T05:30:00", "2020-11-01T06:30:00"]);
  });

  test("a time may have its own column", () => {
    const { dates } = readSeries(lines("Date,Time,x", "2020-01-02,12:00 AM,1.5", "2020-01-02,1:05 PM,1.6"));
    expect(dates).toEqual(["2020-01-02T00:00:00", "2020-01-02T13:05:00"]);
  });

  test("03/04/2020 throughout is refused, until --date-order settles it", () => {
    const cells = ["03/04/2020", "03/05/2020", "03/06/2020"];
    expect(refusal(withDates(cells))).toMatchObject({
      option: "dateOrder",
      message: expect.stringMatching(/"03\/04\/2020" on line 2.*--date-order dmy or --date-order mdy/),
    });
    expect(datesOf(cells, { dateOrder: "dmy" })).toEqual(["2020-04-03", "2020-05-03", "2020-06-03"]);
    expect(datesOf(cells, { dateOrder: "mdy" })).toEqual(["2020-03-04", "2020-03-05", "2020-03-06"]);
  });

  test("one day above 12 settles the order, however far down", () => {
    const months = Array.from({ length: 1500 }, (_, at) => `01/${1 + (at % 12)}/${1800 + Math.floor(at / 12)}`);
    expect(datesOf([...months, "13/01/2000"])[1]).toBe("1800-02-01");
  });

  test.each([
    [["13/01/2020", "14/01/2020", "01/15/2020"], /line 4.*--date-order/],
    [["2020-02-28", "2020-02-30", "2020-03-02"], /"2020-02-30" on line 3/],
    [["2020-0x-28", "2020-03-02", "2020-03-03"], /"2020-0x-28" on line 2/],
    [["2020-02-28", "soon", "2020-03-02"], /"soon" on line 3/],
    [["2020-02-27", "2020-02-28", "2020-03-0x"], /"2020-03-0x" on line 4/],
    [["02012020", "03012020"], /"02012020" on line 2/],
    [["X2.1.6", "X2.1.7"], /"X2.1.6" on line 2.*--date-column none/],
  ])("%j is refused at its line", (cells, message) => {
    expect(refusal(withDates(cells)).message).toMatch(message);
  });
});

describe("numbers", () => {
  test.each([
    ["1,234.5", 1234.5],
    ["1.234,5", 1234.5],
    ["1 234,5", 1234.5],
    ["1\u202f234,5", 1234.5],
    ["1'234.5", 1234.5],
    ["12,34,567.5", 1234567.5],
    ["1,234,567", 1234567],
    ["0,125", 0.125],
    [".5", 0.5],
    ["+1.5", 1.5],
    ["−1,5", -1.5],
    ["(1.5)", -1.5],
    ["($1,234.50)", -1234.5],
    ["$(1.50)", -1.5],
    ["-$1.5", -1.5],
    ["1,5-", -1.5],
    ["R$ 1,5", 1.5],
    ["1,5 €", 1.5],
    ["CHF 1.5", 1.5],
    ["1,5E-03", 0.0015],
    ["1.5D+02", 150],
    ['="1.5"', 1.5],
    ["'1.5", 1.5],
    ["１．５", 1.5],
  ])("%s is %d", (cell, value) => {
    expect(valuesOf([cell, cell])).toEqual([value, value]);
  });

  test.each([
    "",
    ".",
    "..",
    "-",
    "NA",
    "N/A",
    "#N/A",
    "#N/A N/A",
    "#NV",
    "#DIV/0!",
    "NaN",
    "null",
    "None",
    "ND",
    "n.a.",
    "Bank holiday",
  ])("%j is a missing value, and its row is reported", (mark) => {
    expect(inspectSeries(withValues([1.5, mark, 2.5]))).toMatchObject({
      observations: 2,
      dropped: 1,
      droppedRows: [{ at: dates[1], reason: "missing value" }],
    });
  });

  test("1,234 throughout is refused, until --decimal or another number settles it", () => {
    const cells = ["1,234", "1,250"];
    expect(refusal(withValues(cells))).toMatchObject({
      option: "decimal",
      message: expect.stringMatching(/"1,234" on line 2.*--decimal point.*--decimal comma/),
    });
    expect(valuesOf(cells, { decimal: "point" })).toEqual([1234, 1250]);
    expect(valuesOf(cells, { decimal: "comma" })).toEqual([1.234, 1.25]);
    expect(valuesOf([...cells, "0,999"])).toEqual([1.234, 1.25, 0.999]);
    expect(readSeries(lines("a;b", "1,234;0.5", "1,250;0.6")).values[0]).toEqual([1234, 1250]);
  });

  test("1.234 throughout is a decimal, with a warning among semicolons", () => {
    expect(readSeries(withValues(["1.234", "1.250"]))).toMatchObject({
      values: [[1.234, 1.25]],
      warnings: [expect.stringContaining("--decimal comma")],
    });
  });

  test("lines such as 1,5 without a header are refused, until told what they are", () => {
    const text = lines("1,5", "2,25", "3,5");
    expect(refusal(text).message).toMatch(/"1,5" on line 1.*--decimal comma.*--separator comma/);
    expect(readSeries(text, { decimal: "comma" }).values).toEqual([[1.5, 2.25, 3.5]]);
    expect(readSeries(lines("7,5", "2,25"), { separator: "comma" }).values).toEqual([
      [7, 2],
      [5, 25],
    ]);
  });

  test.each(["abc", "inf", "1e999", "1.2.3", "0x10", "about 5", "2,5", "5%", "2020-01-05"])(
    "%s among numbers is refused at its line, wherever that is",
    (cell) => {
      for (const at of [0, 20, 39]) {
        const cells = walk(40, 50).with(at, cell);
        expect(refusal(withValues(cells)).message).toContain(`"${cell}" on line ${at + 2}`);
      }
    },
  );

  test.each([0, 20, 39])("a word in row %d of data without dates is refused too", (at) => {
    const cells = walk(40, 50).with(at, "abc");
    expect(
      refusal(
        lines(
          "a,b",
          cells.map((cell) => `7.5,${cell}`),
        ),
      ).message,
    ).toContain(`"abc" on line ${at + 2}`);
    expect(
      refusal(
        lines(
          "a,b",
          cells.map((cell) => `${cell},7.5`),
        ),
      ).message,
    ).toContain(`"abc" on line ${at + 2}`);
    // In a single column, a word in the first row cannot be told from a name below a title.
    if (at > 0) expect(refusal(lines("price", cells)).message).toContain(`"abc" on line ${at + 2}`);
  });

  test("--missing names further marks, and a file may declare its own", () => {
    expect(valuesOf([1.5, "tbd", "-999.0", 2.5], { missing: ["TBD", "-999"] })).toEqual([1.5, 2.5]);
    const text = withValues([1.5, -99.99, 2.5]);
    expect(readSeries(text).warnings).toEqual([expect.stringContaining("--missing=-99.99")]);
    expect(readSeries(`Missing data are shown as -99.99 or -999.\n\n${text}`).values).toEqual([[1.5, 2.5]]);
  });

  test("per cent are kept as shown and marked, in text and in a workbook alike", () => {
    const expected = { values: [[7, -0.57]], percent: [true] };
    expect(readSeries(withValues(["7%", "-0,57 %"]))).toMatchObject(expected);
    const rows = [0.07, -0.0057].map((percent, at) => [{ date: serial(dates[at]) }, { percent }]);
    expect(readSeries(workbook({ One: [["date", "x"], ...rows] }))).toMatchObject(expected);
  });
});

// Dates and encodings from outside the English-speaking world, and from statistical software.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSeries } from "../../../src/index.js";
import { encode, SCRIPTS } from "./encode.js";
import { DAY_MS, lines, refusal, spell, walk, weekdays } from "./sample.js";

const runs = (numRuns) => ({ numRuns: numRuns * Number(process.env.CRITVAL_PROPERTY_SCALE ?? 1), seed: 17 });
const partsOf = (date) => date.split("-").map(Number);
const everyMonths = (step) => (count, start) => {
  const [year, month] = partsOf(start);
  const first = step * Math.floor((month - 1) / step);
  return Array.from({ length: count }, (_, at) =>
    new Date(Date.UTC(year, first + step * at)).toISOString().slice(0, 10),
  );
};
const [months, quarters] = [everyMonths(1), everyMonths(3)];

function inEra(date, names) {
  const era = ["2019-05-01", "1989-01-08", "1926-12-25"].findIndex((start) => date >= start);
  return [names[era], partsOf(date)[0] - [2018, 1988, 1925][era]];
}
const monthName = (date, language) => new Date(date).toLocaleString(language, { month: "long", timeZone: "UTC" });
const fraction = (date, middle = 0) => partsOf(date)[0] + (partsOf(date)[1] - 1 + middle) / 12;
const quarter = (date) => (partsOf(date)[1] + 2) / 3;
const pattern = (text) => (date) => spell(date, text);

/** Each spelling with the calendar that it is for. A semicolon parts cells. */
const SPELLINGS = {
  "H30.1.4": [weekdays, (date) => inEra(date, "RHS").join("") + spell(date, ".{M}.{D}")],
  令和元年5月7日: [
    weekdays,
    (date) =>
      inEra(date, ["令和", "平成", "昭和"])
        .join("")
        .replace(/(?<=\D)1$/, "元") + spell(date, "年{M}月{D}日"),
  ],
  "107/01/04": [weekdays, (date) => String(partsOf(date)[0] - 1911).padStart(3, "0") + spell(date, "/{MM}/{DD}")],
  "2018년 1월 4일": [weekdays, pattern("{YYYY}년 {M}월 {D}일")],
  "2018年01月04日(木)": [weekdays, pattern("{YYYY}年{MM}月{DD}日(木)")],
  "2018;1;4": [weekdays, pattern("{YYYY};{M};{D}")],
  "4;1;2018": [weekdays, pattern("{D};{M};{YYYY}")],
  "2018년 01월": [months, pattern("{YYYY}년 {MM}월")],
  "2018年1月份": [months, pattern("{YYYY}年{M}月份")],
  "2018;1": [months, pattern("{YYYY};{M}")],
  "2018.10": [months, pattern("{YYYY}.{MM}")],
  "2018.1, for October": [months, (date) => Number(spell(date, "{YYYY}.{MM}"))],
  "2018.1, for January": [months, pattern("{YYYY}.{M}")],
  "2018.083": [months, (date) => fraction(date).toFixed(3)],
  "2018,08, for February": [months, (date) => fraction(date).toFixed(2).replace(".", ",")],
  "2018.0417, in mid-month": [months, (date) => fraction(date, 0.5).toFixed(4)],
  "2018.25": [quarters, (date) => fraction(date)],
  "2018.4": [quarters, (date) => `${partsOf(date)[0]}.${quarter(date)}`],
  "2018;4": [quarters, (date) => `${partsOf(date)[0]};${quarter(date)}`],
  "2018年第4季度": [quarters, (date) => `${partsOf(date)[0]}年第${quarter(date)}季度`],
  "2018년 4분기": [quarters, (date) => `${partsOf(date)[0]}년 ${quarter(date)}분기`],
  ...Object.fromEntries(
    ["fr", "de", "es", "pt", "it", "ru", "pl", "tr", "fi"].map((language) => [
      `the start of a month's name in ${language}`,
      [months, (date, letters) => `${partsOf(date)[0]} ${monthName(date, language).slice(0, letters)}`],
    ]),
  ),
};

const shape = fc.record({
  start: fc.date({ min: new Date("1960-01-01"), max: new Date("2030-01-01"), noInvalidDate: true }),
  count: fc.integer({ min: 26, max: 60 }),
  letters: fc.integer({ min: 4, max: 9 }),
  hasHeader: fc.boolean(),
  isNewestFirst: fc.boolean(),
});

test.each(Object.entries(SPELLINGS))("dates written as %s read back the same", (_, [calendar, written]) => {
  fc.assert(
    fc.property(shape, ({ start, count, letters, hasHeader, isNewestFirst }) => {
      const dates = calendar(count, start.toISOString().slice(0, 10));
      const values = walk(count, 5, { decimals: 4 });
      const rows = dates.map((date, at) => `${written(date, letters)};${values[at]}`);
      const header = rows[0].split(";").map((_, at) => `Veld ${"ABCD"[at]}`);
      const series = readSeries(lines(hasHeader ? header.join(";") : [], isNewestFirst ? rows.reverse() : rows));
      expect([series.dates, series.values, series.warnings]).toEqual([dates, [values], []]);
    }),
    runs(5),
  );
});

test("a start that two months share is refused", () => {
  expect(
    refusal(lines("Mois;Taux", "2017 Mai;3,1", "2017 Jui;3,2", "2017 Août;3,3", "2017 Sept;3,4")).message,
  ).toContain("2017 Jui");
});

test("Taiwan's year 99 is followed by 100", () => {
  const text = lines("日期,A", "99/12/30,1.5", "99/12/31,1.6", "100/01/03,1.7");
  expect(readSeries(text).dates).toEqual(["2010-12-30", "2010-12-31", "2011-01-03"]);
});

test("numbers that only look like years or days stay values", () => {
  expect(
    readSeries(
      lines(
        "gold,silver",
        walk(60, 1985, { volatility: 0.0002 }).map((x, at) => `${x},${at % 7}.5`),
      ),
    ).names,
  ).toHaveLength(2);
  const counts = months(30, "2001-01-01").map((date, at) => spell(date, `{YYYY} {M} ${1 + ((at * 7) % 19)} 2.${at}`));
  expect(readSeries(lines(counts))).toMatchObject({ dates: months(30, "2001-01-01"), values: { length: 2 } });
});

test.each(Object.entries(SCRIPTS))("names in %s read back the same", (encoding, script) => {
  const dates = weekdays(20);
  const chosen = fc.shuffledSubarray(script.names, { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(chosen, fc.constantFrom(",", "\t", "|"), fc.boolean(), (names, separator, isDateKnown) => {
      // One or two short words alone may be good text in several encodings.
      const header = [isDateKnown || names.length < 3 ? script.date : "", ...names];
      const rows = dates.map((date, at) => [date, ...names.map((_, column) => `${column}.${at}`)]);
      const text = lines([header, ...rows].map((cells) => cells.join(separator)));
      expect(readSeries(encode(text, encoding)).names).toEqual(names);
    }),
    runs(20),
  );
});

test.each([
  ["windows-1250", "Data;Otwarcie;Najwyższy;Najniższy;Zamknięcie", "Zamknięcie"],
  ["windows-1254", "Tarih;Açılış;Yüksek;Düşük;Kapanış", "Kapanış"],
  ["big5", "日期;開盤價;最高價;最低價;收盤價", "收盤價"],
  ["euc-jp", "日付;始値;高値;安値;終値", "終値"],
  ["windows-1251", "ДАТА;ОТКРЫТИЕ;МАКСИМУМ;МИНИМУМ;ЗАКРЫТИЕ", "ЗАКРЫТИЕ"],
])("the close is found in %s", (encoding, header, close) => {
  expect(readSeries(encode(lines(header, "2020-01-02;1.5;1.7;1.4;1.6"), encoding)).names).toEqual([close]);
});

test.each([
  ["Berlin", (day) => day - 3_600_000],
  ["Tokyo", (day) => day - 9 * 3_600_000],
  ["Mumbai", (day) => day - 5.5 * 3_600_000],
  ["London, in summer only", (day) => day - (day > Date.UTC(2020, 2, 29) ? 3_600_000 : 0)],
])("midnight in %s, written in UTC or as Unix time, is its own day", (_, stampOf) => {
  const dates = weekdays(40, "2020-03-02");
  for (const written of [(stamp) => new Date(stamp).toISOString(), (stamp) => stamp / 1000]) {
    const text = lines(
      "timestamp,A",
      dates.map((date, at) => `${written(stampOf(Date.parse(date)))},1.${at}`),
    );
    expect(readSeries(text).dates).toEqual(dates);
    expect(readSeries(text, { stampDay: "written" }).dates).not.toEqual(dates);
  }
});

test("a market that closes in the afternoon from Sunday to Thursday keeps its days", () => {
  const dates = weekdays(40).map((date) => new Date(Date.parse(date) - DAY_MS).toISOString().slice(0, 10));
  for (const time of ["15:00", "17:30+02:00", "12:00Z"]) {
    expect(
      readSeries(
        lines(
          "date,A",
          dates.map((date, at) => `${date} ${time},1.${at}`),
        ),
      ).dates,
    ).toEqual(dates);
  }
});

const swap = (date) => (partsOf(date)[2] > 12 ? date : spell(date, "{YYYY}-{DD}-{MM}"));

test.each([
  ["newest first", weekdays(90), (rows) => rows.reverse()],
  ["and then sorted", weekdays(260), (rows) => rows.sort()],
  ["in monthly data", months(40, "2001-01-01"), (rows) => rows],
])("day and month that were swapped, %s, are swapped back with a warning", (_, dates, arranged) => {
  const values = walk(dates.length, 50);
  const text = lines("date,A", arranged(dates.map((date, at) => `${swap(date)},${values[at]}`)));
  expect(readSeries(text)).toMatchObject({ dates, values: [values], warnings: [expect.stringContaining("swapped")] });
  expect(readSeries(text, { swappedDates: "keep" }).dates).toEqual(dates.map(swap).sort());
});

test("rows in random order are only sorted", () => {
  const dates = weekdays(60);
  fc.assert(
    fc.property(fc.shuffledSubarray(dates, { minLength: 60 }), (order) => {
      expect(
        readSeries(
          lines(
            "date,A",
            order.map((date) => `${date},1.5`),
          ),
        ),
      ).toMatchObject({ dates, warnings: [] });
    }),
    runs(10),
  );
});

test("hourly data from the first days of January are not taken for swapped monthly ones", () => {
  const dates = Array.from({ length: 100 }, (_, hour) =>
    new Date(Date.UTC(2024, 0, 1, hour)).toISOString().slice(0, 19),
  );
  const series = readSeries(`time,x\n${dates.map((date, at) => `${date},${100 + at}`).join("\n")}\n`);
  expect(series.dates.map((date) => date.slice(0, 10))).toEqual(dates.map((date) => date.slice(0, 10)));
});

// What ECMA-376 allows, beyond what Excel usually writes.
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readSeries } from "../../../src/index.js";
import { refusal, serial, spell, walk, weekdays } from "./sample.js";
import { ODD_PATHS, workbook } from "./workbook.js";

const dates = weekdays(40);
const [A, B] = [walk(40, 50), walk(40, 80)];
const volumes = A.map((_, at) => 1000 + ((at * 7919) % 5000));
const body = (...columns) => dates.map((date, at) => [{ date: serial(date) }, ...columns.map((column) => column[at])]);
const read = (rows, options) => readSeries(workbook({ Data: rows }, options));
const plain = [["Date", "A", "B"], ...body(A, B)];

test.each([
  ["under other names", { paths: ODD_PATHS }],
  ["in another letter case", { stored: (path) => path.replace("sharedStrings", "SharedStrings").replace("xl", "XL") }],
  ["with backslashes", { stored: (path) => path.replaceAll("/", "\\") }],
])("parts are found %s", (_, options) => {
  expect(read(plain, options)).toMatchObject({ dates, names: ["A", "B"], values: [A, B] });
});

test("a workbook without its strings or its sheet is refused", () => {
  for (const lost of ["xl/sharedStrings.xml", "xl/worksheets/sheet0.xml"]) {
    const { [lost]: _, ...parts } = unzipSync(workbook({ Data: plain }));
    expect(refusal(zipSync(parts)).message).toMatch(/damaged/);
  }
});

const century = Array.from({ length: 96 }, (_, at) => new Date(Date.UTC(1896, at)).toISOString().slice(0, 10));
const excelSerial = (date) => serial(date) - (date < "1900-03" ? 1 : 0);

test.each(["{YYYY}-{MM}-{DD}", "{DD}.{MM}.{YYYY}", "{MMMM} {YYYY}", "{YYYY}.{MM}", "{YYYY}{MM}{DD}"])(
  "dates before 1900 may be text such as %s, among date cells",
  (pattern) => {
    const rows = century.map((date, at) => [
      date < "1900" ? spell(date, pattern) : { date: excelSerial(date) },
      4 + at / 64,
    ]);
    expect(read([["Date", "Rate"], ...rows]).dates).toEqual(century);
    expect(read([["Date", "Rate"], ...rows.reverse()]).dates).toEqual(century);
  },
);

test("they may be negative numbers too, and are refused in an unknown spelling", () => {
  const rows = century.map((date, at) => [{ date: serial(date) }, 4 + at / 64]);
  expect(read([["Date", "Rate"], ...rows]).dates).toEqual(century);
  const unknown = rows.map((row, at) => (at < 48 ? [spell(century[at], "Nivose {M} of {YYYY}"), row[1]] : row));
  expect(refusal(workbook({ Data: [["Date", "Rate"], ...unknown] })).message).toMatch(/on row 2 is not a date/);
});

test("a merged name covers all its columns, and a merged title names none", () => {
  const rows = [
    ["Prices"],
    ["Date", "ACME", null, "BOLT", null],
    [null, "Menge", "Mitte", "Menge", "Mitte"],
    ...body(volumes, A, volumes, B),
  ];
  const book = workbook({ Data: rows }, { merges: ["A1:E1", "A2:A3", "B2:C2", "D2:E2"] });
  expect(readSeries(book)).toMatchObject({ dates, names: ["ACME", "BOLT"], values: [A, B] });
  expect(readSeries(book, { columns: ["BOLT Menge"] }).values).toEqual([volumes]);
});

test("a date that is merged down the page covers all its rows", () => {
  const rows = body(A, B).flatMap(([date, a, b]) => [
    [date, "X", a],
    [null, "Y", b],
  ]);
  const merges = dates.map((_, at) => `A${2 * at + 2}:A${2 * at + 3}`);
  expect(read([["Date", "Ticker", "Close"], ...rows], { merges })).toMatchObject({ dates, values: [A, B] });
});

test.each([false, true])("escapes in strings are undone, inline: %s", (inline) => {
  expect(read([["Date", "Close", "Adj_x0020_Close"], ...body(A, B)], { inline }).names).toEqual(["Adj Close"]);
  expect(read([["Date", "a_x005F_x0020_b"], ...body(A)], { inline }).names).toEqual(["a_x0020_b"]);
});

test.each([
  ["all", () => true],
  ["none", () => false],
  ["the later", (at) => at > 9],
])("dates count from 1904 where %s have a date style", (_, isStyled) => {
  const rows = dates.map((date, at) => [isStyled(at) ? { date: serial(date) - 1462 } : serial(date) - 1462, A[at]]);
  expect(read([["Date", "A"], ...rows], { date1904: true }).dates).toEqual(dates);
});

test("per-cent formats may differ within a column", () => {
  const cells = [{ percent: 0.0425 }, { wholePercent: 0.0431 }, 0.0007, { percentSign: 4.4 }, "4.5%"];
  const { values, percent } = read([["Date", "Rate"], ...body(cells).slice(0, 5)]);
  expect([values, percent]).toEqual([[[4.25, 4.31, 0.07, 4.4, 4.5]], [true]]);
  expect(read([["Date", "Rate"], ...body([{ percentSign: 4.4 }, 4.5]).slice(0, 2)]).values).toEqual([[4.4, 4.5]]);
});

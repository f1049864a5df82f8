import { expect, test } from "vitest";
import { readSeries } from "../../../src/index.js";
import { lines, walk } from "./sample.js";

const prices = walk(40, 50);

test.each([
  ["in Russian", (year, month) => `${["январь", "апрель", "июль", "октябрь"][(month - 1) / 3]} ${year} г.`],
  ["with a point", (year, month) => `${month}.${year}`],
  ["with a point and a zero", (year, month) => `${String(month).padStart(2, "0")}.${year}`],
])("a month and its year %s are a date", (_, spell) => {
  const dateOf = (at) => spell(1995 + (at >> 2), 1 + 3 * (at % 4));
  for (const [separator, mark] of [",.", ";,"]) {
    const rows = prices.map((price, at) => [dateOf(at), String(price).replace(".", mark)].join(separator));
    const { dates, values } = readSeries(lines(`q${separator}x`, rows));
    expect([dates[1], values]).toEqual(["1995-04-01", [prices]]);
  }
});

test("an exchange rate is no month and year", () => {
  const rows = prices.map((price, at) => `1.${1950 + at},${price}`);
  expect(readSeries(lines("EUR,x", rows)).names).toEqual(["EUR", "x"]);
});

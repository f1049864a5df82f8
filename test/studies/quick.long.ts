import { expect, test } from "vitest";
import { cirRates, writeSeries } from "../analyses/detect/samples.js";
import { randomSource } from "../analyses/risk/market.js";
import { scratchFolder } from "../support/cli.js";
import { study, weekdaysBetween } from "./support.js";

test("tvica-power: nine tables, in which the jumps are found at step 3 and the smooth change before", async () => {
  const { result, rows } = await study("tvica-power", "--quick");
  expect(result.tables.filter(({ name }) => name.startsWith("r="))).toHaveLength(9);
  const ours = rows("r=0.5,rho=0.1").filter((row) => row["critical values"] === "ours, same false alarms");
  const [homo, jplf, jpem, slem] = ours;
  expect(homo["in all"]).toBeLessThan(0.25);
  for (const share of [jplf["step 3"], jpem["step 3"], slem["step 2"]]) expect(share).toBeGreaterThan(0.5);
  expect([jplf, jpem, slem].map((row) => row["in all"])).toEqual([1, 1, 1]);
});

test("tvica-stocks: on generated returns, it finds a change that was put before the second date", async () => {
  const random = randomSource("stocks");
  const dates = weekdaysBetween("2005-01-03", "2010-12-31");
  const change = dates.indexOf("2010-10-28") - 350;
  const values = Array.from({ length: 10 }, () =>
    dates.map((_, day) => random.nig(1.5) * (day < change ? 0.04 : 0.01)),
  );
  const file = writeSeries(scratchFolder(), { dates, names: [..."ABCDEFGHIJ"], values });
  const { rows, result } = await study("tvica-stocks", file, "--quick");
  const statistics = rows("tests 2010-10-28")[1];
  expect(statistics["step 3"]).toBeGreaterThan(2 * statistics["step 2"]);
  // The mean of ten such returns has an excess kurtosis of 0.13.
  const error = rows("volatility")[1]["313"] / (0.01 / Math.sqrt(10)) - 1;
  expect(Math.abs(error)).toBeLessThan(4 * Math.sqrt(2.13 / (4 * 313)));
  expect(result.context[0]).toMatch(/Data: A, B.*the paper has HD/);
});

test("cir-regimes: by each regime's end, the band holds its sigma and the window has grown", async () => {
  const { rows } = await study("cir-regimes", "--quick");
  const of = (quantity) => rows("estimates").filter((row) => row.quantity === quantity);
  expect(of("sigma").map((row) => row["5%"] < row.true && row.true < row["95%"])).toEqual([true, true, true]);
  for (const { median } of of("length")) expect(median).toBeGreaterThanOrEqual(298);
  expect(rows("critical values")).toHaveLength(15);
});

test("cir-bills: on a generated path, it recovers sigma and its bands hold", async () => {
  const dates = weekdaysBetween("1997-12-01", "2009-06-30");
  const rates = cirRates([{ a: 1, b: 0.04, sigma: 0.06, steps: dates.length - 1 }]);
  const file = writeSeries(scratchFolder(), { dates, names: ["rate"], values: [rates] });
  const { rows, plots } = await study("cir-bills", file, "--quick", "--units=decimal");
  const [published, ours] = rows("fits");
  expect(published.sigma).toBe(0.0944);
  expect(Math.abs(ours.sigma / (0.06 * Math.sqrt(252 / 250)) - 1)).toBeLessThan(4 / Math.sqrt(2 * 2900));
  expect(Math.abs(rows("backtest")[3]["in the band"] - 0.95)).toBeLessThan(4 * Math.sqrt((0.95 * 0.05) / 220));
  expect(plots).toHaveLength(5);
});

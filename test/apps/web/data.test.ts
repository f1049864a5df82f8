import { expect, test } from "vitest";
import { read } from "../../../src/apps/web/worker/data.js";
import { csvOf, market } from "../../analyses/risk/market.js";

test("a file's card tells what the view's own analysis does with stale prices", async () => {
  const { series } = market({ days: 300 });
  const [first, ...others] = series.values;
  const stale = Array.from(first, (value, day) => (day > 100 && day < 130 ? 0 : value));
  const files = [new File([csvOf({ ...series, values: [stale, ...others] })], "prices.csv")];
  const warningsOf = async (forRisk) =>
    (await read({ files, model: "tvica", given: {}, options: {}, takes: "all", forRisk })).warnings.join();
  expect(await warningsOf(true)).toContain("zero returns are kept");
  expect(await warningsOf(false)).toContain("zero returns are left out");
});

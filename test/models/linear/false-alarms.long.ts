import { expect, test } from "vitest";
import { mean } from "../../support/statistics.js";
import { CELLS, falseAlarms } from "./false-alarms.js";

test("under the resampled null, no kind of series raises over 9% of false alarms, and their mean is at least 2.5%", async () => {
  const rates = [];
  for (const cell of CELLS) rates.push(await falseAlarms(cell, 500));
  console.table(CELLS.map((cell, index) => ({ ...cell, falseAlarms: rates[index] })));
  expect(Math.max(...rates)).toBeLessThanOrEqual(0.09);
  expect(mean(rates)).toBeGreaterThanOrEqual(0.025);
});

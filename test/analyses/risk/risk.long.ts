import { expect, test } from "vitest";
import { risk } from "../../../src/index.js";
import { expectNear, market, QUICK } from "./market.js";

test("GHICA and DCC take fifty assets, and land near the true standard deviation", async () => {
  const { series, mixing } = market({ assets: 50, days: 750 });
  const options = { ...QUICK, series, method: ["ghica", "dcc"], probability: 0.01 };
  const { forecasts, ghica } = await risk(options);
  const deviation = 0.01 * Math.hypot(...mixing.map((_, j) => mixing.reduce((sum, row) => sum + row[j], 0) / 50));
  expect(ghica.components).toHaveLength(50);
  for (const { valueAtRisk } of forecasts) expectNear(valueAtRisk, 2.326 * deviation, 0.3);
});

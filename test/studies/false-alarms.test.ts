import { expect, test } from "vitest";
import { keyFromSeed } from "../../src/base/numeric/philox.js";
import { measureRejections } from "../../src/studies/false-alarms/measure.js";
import { drawInnovations } from "../../src/studies/false-alarms/series.js";
import { expectWithinError, mean, sd } from "../support/statistics.js";

test.each(["normal", "t(4)", "t(5)", "skewed", "GARCH(1,1)"])("%s innovations have mean 0 and variance 1", (law) => {
  const runs = Array.from({ length: 100 }, (_, run) => drawInnovations(law, 1, 500, keyFromSeed("laws"), run)[0]);
  for (const power of [1, 2]) {
    const moments = runs.map((values) => mean(values.map((value) => value ** power)));
    expectWithinError(mean(moments), power - 1, sd(moments) / 10, `moment ${power}`);
  }
});

test("on t(4) innovations the resampled null holds its level, and the model's does not", async () => {
  const sizes = { series: 100, replications: 300, seed: "critval" };
  const { resampled, model } = await measureRejections("cir", "t(4)", false, sizes, { threads: 1 });
  // A table of N draws spares one draw at each of its six steps.
  const limit = 0.05 + 6 / 300 + 3 * Math.sqrt((0.05 * 0.95) / 100);
  expect(resampled).toBeLessThan(limit);
  expect(model).toBeGreaterThan(limit);
});

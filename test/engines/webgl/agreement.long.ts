import { expect, test } from "vitest";
import { openInBrowser } from "../../../harness/backend.js";
import { compareRows, gpuRows, jobOf } from "./support.js";

test.each([
  [{ name: "volatility" }, 100_000, 0.999],
  [{ name: "cir" }, 2000, 0.99],
  [{ name: "cir", a: 0.2657, b: 0.01526, sigma: 0.0943, r0: 0.001, dt: 1 / 252 }, 2000, 0.99],
])("%j agrees with the CPU on %d replications", async (model, replications, minAgreeing) => {
  const job = jobOf(model);
  const backend = await openInBrowser("webgl");
  try {
    const simulator = await backend.prepare(job);
    const shares = compareRows(job, await gpuRows(simulator, 0, replications));
    console.log(model, shares);
    expect(shares.statistic).toBeGreaterThanOrEqual(minAgreeing);
    expect(shares.failed).toBeLessThan(0.001);
  } finally {
    await backend.close();
  }
});

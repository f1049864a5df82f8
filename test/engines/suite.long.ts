import { describe, expect, test } from "vitest";
import { CIR_NULL } from "../models/cir/reference.js";
import { VOLATILITY_NULLS } from "../models/volatility/reference.js";
import { simulate } from "../support/engines.js";

import { expectSameDraws, GPU_ENGINES, redoneShare, testDefaultNull, testSameTable } from "./suite.js";

testDefaultNull(CIR_NULL, 2000);
testDefaultNull(VOLATILITY_NULLS[0], 100_000);
testSameTable({ name: "cir", steps: 3 }, 300, 37, GPU_ENGINES);

describe.each(GPU_ENGINES)("%s", (engine) => {
  test.each([
    ["paths that keep touching zero", { name: "cir", r0: 0.0002, steps: 6 }, 200],
    ["a null far from the Feller condition", { name: "cir", a: 0.1, b: 0.1, sigma: 0.5, dt: 1 / 12, steps: 4 }, 200],
    ["a null with q near 200,000", { name: "cir", a: 200, b: 0.0502, sigma: 0.01, steps: 6 }, 200],
    ["squared, skewed innovations", { name: "volatility", power: 1, nig: [0.8, -0.4], steps: 5 }, 20_000],
  ])("agrees with the CPU draw by draw on %s", async (_, model, replications) => {
    const onGpu = await simulate(model, replications, { engine });
    // Redone draws agree by construction, so they must stay too few to carry the comparison.
    expect(redoneShare(onGpu)).toBeLessThan(0.1);
    expectSameDraws(onGpu, await simulate(model, replications));
  });
});

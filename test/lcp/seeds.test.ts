import { beforeAll, describe, test } from "vitest";
import { expectBudgetHeld, expectHonestErrors, overSeeds } from "./seeds.js";

const RULES = [
  { rule: "cumulative", r: 0.5, rho: 0.3 },
  { rule: "per-step", r: 0.5, rho: 0.35 },
  { rule: "level", level: 0.15 },
];

describe.each([
  [{ name: "volatility", steps: 6 }, 5000],
  [{ name: "cir", lengths: [20, 25, 32, 40, 50] }, 1500],
  [{ name: "tvica", dimension: 2, lengths: [40, 45, 50] }, 800],
])("over 100 seeds of %j", (model, replications) => {
  let runs = [];
  beforeAll(async () => {
    runs = await overSeeds(model, replications, RULES);
  });

  test("values spread as their standard errors say, within a factor of 1.5", () =>
    expectHonestErrors(model.name, runs));
  test("tables spend their budget on fresh draws, within simulation error", () => expectBudgetHeld(runs));
});

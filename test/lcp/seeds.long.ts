import { test } from "vitest";
import { expectBudgetHeld, expectHonestErrors, overSeeds } from "./seeds.js";

const grid = (rule, rhos) => [0.1, 0.5, 1].flatMap((r) => rhos.map((rho) => ({ rule, r, rho })));

test.each([
  [{ name: "volatility" }, 50_000, [...grid("cumulative", [0.1]), { rule: "cumulative", r: 0.5, rho: 0.5 }]],
  [{ name: "cir", steps: 5 }, 5000, grid("per-step", [0.3])],
  [{ name: "tvica", dimension: 3, m0: 60, steps: 3 }, 2000, grid("cumulative", [0.2])],
])("over 100 seeds of %j, errors are honest and budgets hold", async (model, replications, rules) => {
  const runs = await overSeeds(model, replications, [...rules, { rule: "level", level: 0.05 }]);
  expectHonestErrors(model.name, runs);
  expectBudgetHeld(runs);
});

import { expect } from "vitest";
import { Simulation } from "../../src/calibration/simulation.js";
import { Engine } from "../../src/engines/engine.js";
import { hypothesisFor } from "../support/hypothesis.js";
import { mean, sd } from "../support/statistics.js";
import { spendingOf } from "./spending.js";

const SEEDS = 100;

/** Calibrates on a hundred seeds, and tries each table on the next seed's draws. */
export async function overSeeds(model, replications, rules) {
  const engine = new Engine({ engine: "cpu" });
  const runs = rules.map(() => ({ tables: [], spending: [] }));
  try {
    for (let seed = 0; seed < SEEDS; seed++) {
      const simulation = new Simulation(hypothesisFor(model), `seed ${seed}`);
      await simulation.extendTo(replications, engine);
      simulation.table(rules).tables.forEach((table, at) => {
        // Every other seed only, so that no draws serve two trials and the trials are independent.
        const values = seed % 2 === 1 && runs[at].tables.at(-1).steps.map((step) => step.criticalValue);
        if (values) runs[at].spending.push(spendingOf(simulation.draws, rules[at], values));
        runs[at].tables.push(table);
      });
    }
  } finally {
    await engine.close();
  }
  return runs;
}

function wellFoundedSteps({ tables }) {
  const steps = tables[0].steps.map((_, at) => tables.map((table) => table.steps[at]));
  const rejections = steps.map((bySeed) => mean(bySeed.map((step) => step.rejections)));
  const found = steps.flatMap((bySeed, at) => (rejections[at] >= 30 ? [{ at, bySeed, rejections }] : []));
  // A value of 0 rejects every draw and leaves budget unspent: neither check means anything there.
  expect(steps.flat().every((step) => step.criticalValue > 0)).toBe(true);
  expect(found.length).toBeGreaterThan(0);
  return found;
}

export function expectHonestErrors(name, runs) {
  const ratios = runs
    .flatMap(wellFoundedSteps)
    .map(({ bySeed }) => sd(bySeed.map((step) => step.criticalValue)) / mean(bySeed.map((step) => step.standardError)));
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
  console.info(
    `${name}: spread over reported error is ${least.toFixed(2)} to ${most.toFixed(2)} (${ratios.length} values)`,
  );
  expect(least).toBeGreaterThan(1 / 1.5);
  expect(most).toBeLessThan(1.5);
}

export function expectBudgetHeld(runs) {
  let checked = 0;
  for (const run of runs) {
    for (const { at, rejections } of wellFoundedSteps(run)) {
      const shares = run.spending.map((byStep) => byStep[at]);
      // A value is the statistic of a draw that was not paid for, so every step in the budget may overspend by one draw.
      const counted = rejections.slice(run.tables[0].rule === "per-step" ? at : 0, at + 1);
      // Where a step has next to no rejection, its value is a lower bound and nothing limits the overspending.
      if (Math.min(...counted) < 1) continue;
      const allowed = (4 * sd(shares)) / Math.sqrt(shares.length) + mean(counted.map((count) => 1 / count));
      expect(Math.abs(mean(shares) - 1), `step ${at + 1}`).toBeLessThan(allowed);
      checked++;
    }
  }
  expect(checked).toBeGreaterThanOrEqual(runs.length);
}

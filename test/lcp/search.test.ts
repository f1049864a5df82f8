import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decide } from "../../src/lcp/decision.js";
import { Draws } from "../../src/lcp/draws.js";
import { resolveLadder } from "../../src/lcp/ladder.js";
import { fullLayout, fullRow } from "../../src/lcp/layout.js";
import { searchCriticalValues } from "../../src/lcp/search.js";
import { tabulate } from "../../src/lcp/tabulate.js";
import { simulate } from "../support/engines.js";
import { spendingOf } from "./spending.js";

function drawsOf(steps, rows, blockSize = 7) {
  const draws = new Draws(fullLayout(steps), blockSize);
  draws.append(Float32Array.from(rows.flatMap((row) => [...row, 0])));
  return draws;
}

/** Tries 0 and every statistic as z_k, from the smallest up, and tests the rule's condition from scratch. */
function bruteForce(draws, rule) {
  const values = [];
  for (let k = 1; k <= draws.layout.steps; k++) {
    const candidates = [0, ...Array.from({ length: draws.count }, (_, draw) => draws.statistic(draw, k))];
    const fits = (z) => spendingOf(draws, rule, [...values, z]).at(-1) <= 1 + 1e-12;
    values.push(candidates.sort((one, other) => one - other).find(fits));
  }
  return values;
}

const between = (min, max) => fc.noBias(fc.double({ min, max, noNaN: true }));
const anyRule = fc.oneof(
  fc.record({
    rule: fc.constantFrom("cumulative", "per-step"),
    r: fc.constantFrom(0.1, 0.5, 1, 2),
    rho: fc.constantFrom(0.05, 0.3, 1, 3),
  }),
  fc.record({ rule: fc.constant("level"), level: fc.constantFrom(0.05, 0.25, 0.5, 0.9) }),
);
// Whole numbers bring ties and zeros; near neighbours share the leading bits that the ranking sorts by.
const anyFigure = fc.oneof(
  fc.nat(4),
  fc.nat(2000).map((n) => n / 100),
  fc.nat(50).map((n) => 5 + n / 1e4),
  between(1e-6, 1e3),
);
const anyDraws = fc.integer({ min: 1, max: 4 }).chain((steps) => {
  const width = fullRow.width(steps) - 1;
  const row = fc.array(anyFigure, { minLength: width, maxLength: width });
  return fc.array(row, { minLength: 1, maxLength: 60, size: "max" }).map((rows) => drawsOf(steps, rows));
});

describe("the search", () => {
  test("equals a brute-force one on small inputs, under every rule", () => {
    const sameValues = fc.property(anyDraws, anyRule, (draws, rule) => {
      const found = searchCriticalValues(draws, rule).steps.map((step) => step.criticalValue);
      expect(found).toEqual(bruteForce(draws, rule));
    });
    fc.assert(sameValues, { seed: 1, numRuns: 500 });
  });

  test("equals a brute-force one on real draws, and counts the rejections that its values make", async () => {
    const { draws } = await simulate({ name: "volatility", steps: 4 }, 400);
    for (const rule of [
      { rule: "cumulative", r: 0.5, rho: 0.5 },
      { rule: "per-step", r: 1, rho: 0.3 },
      { rule: "level", level: 0.2 },
    ]) {
      const { steps, falseAlarm } = tabulate(draws, rule, [1, 2, 3, 4, 5]).table;
      const values = steps.map((step) => step.criticalValue);
      expect(values).toEqual(bruteForce(draws, rule));
      const accepted = Array.from(
        { length: 400 },
        (_, at) => decide((k) => draws.statistic(at, k), values, 4).accepted,
      );
      expect(steps.map((step) => step.rejections)).toEqual(
        [0, 1, 2, 3].map((k) => accepted.filter((a) => a === k).length),
      );
      expect(falseAlarm).toBe(accepted.filter((k) => k < 4).length / 400);
    }
  });

  test("always gives finite standard errors", () => {
    const finite = fc.property(anyDraws, anyRule, (draws, rule) => {
      const { table, warnings } = tabulate(draws, rule, [1, 2, 3, 4, 5]);
      for (const { standardError } of table.steps) expect(standardError >= 0 && standardError < Infinity).toBe(true);
      expect(warnings.join()).not.toMatch(/NaN|∞|Infinity/);
    });
    fc.assert(finite, { seed: 2, numRuns: 300 });
  });
});

describe("warnings", () => {
  const model = { name: "volatility", steps: 4 };

  test("say when a value is 0 and always rejects", async () => {
    const { tables, warnings } = (await simulate(model, 5000)).table([{ rule: "cumulative", r: 0.5, rho: 3 }]);
    expect(tables[0].falseAlarm).toBe(1);
    expect(warnings.join()).toMatch(/is 0, since every draw fits in the budget: it always rejects/);
  });

  test("call a value with no rejection a lower bound, and name a count of replications that is enough", async () => {
    const rule = { rule: "level", level: 0.004 };
    const { warnings } = (await simulate(model, 500)).table([rule]);
    expect(warnings.join()).toMatch(/No rejection at steps 1, 3: the value there is only a lower bound/);
    const advised = Number(/about ([\d,]+) replications/.exec(warnings.join())[1].replaceAll(",", ""));
    expect(advised).toBeLessThan(3 * 30_000);
    expect((await simulate(model, advised)).table([rule]).warnings).toEqual([]);
  });
});

describe("the decision", () => {
  const statistic = (k) => [1, 5, 9, 1][k - 1];

  test("stops at the first statistic above its critical value, and not at one equal to it", () => {
    expect(decide(statistic, [5, 5, 5, 5], 4)).toEqual({ statistics: [1, 5, 9], accepted: 2, endedBy: "rejection" });
    expect(decide(statistic, [5, 4, 5, 5], 4, true)).toMatchObject({ statistics: [1, 5, 9, 1], accepted: 1 });
  });

  test("tells the end of history from the end of the ladder", () => {
    expect(decide(statistic, [9, 9, 9, 9], 2)).toMatchObject({ accepted: 2, endedBy: "history" });
    expect(decide(statistic, [9, 9, 9, 9], 4)).toMatchObject({ accepted: 4, endedBy: "ladder" });
  });
});

test("ladders round as their papers do", () => {
  const shape = { growth: 1.25, extraRungs: 0 };
  expect(resolveLadder({}, { ...shape, m0: 200, steps: 5, round: Math.round })).toEqual([200, 250, 313, 391, 488, 610]);
  expect(resolveLadder({}, { ...shape, m0: 40, steps: 15, round: Math.floor, extraRungs: 1 }).slice(-2)).toEqual([
    1136, 1421,
  ]);
});

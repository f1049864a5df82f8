import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { judge } from "../../../src/calibration/verification/judge.js";
import { verificationSchema } from "../../../src/calibration/verification/result.js";
import { Spending } from "../../../src/calibration/verification/spending.js";
import { calibrate, verify } from "../../../src/index.js";
import { ruleOf } from "../../../src/lcp/rules.js";
import { runCli, scratchFolder } from "../../support/cli.js";
import { damagedJson, expectRefusal } from "../../support/damaged.js";
import { simulate } from "../../support/engines.js";
import { scaled } from "./scaled.js";

const MODEL = { name: "volatility", steps: 5 } as const;
const CPU = { engine: "cpu" } as const;

const verdictsOf = ({ tables }) => tables[0].steps.map(({ verdict }) => verdict);

describe.each([
  { rule: "cumulative", r: 0.5, rho: 0.3 },
  { rule: "per-step", r: 0.5, rho: 0.2 },
  { rule: "level", level: 0.05 },
] as const)("under %j", (rule) => {
  let table = Object();
  beforeAll(async () => {
    table = await calibrate({ model: MODEL, replications: 50_000, ...rule, ...CPU });
  });

  test("a table passes as calibrated, and when its values are raised", async () => {
    expect(verdictsOf(await verify({ table, ...CPU }))).toEqual(Array(5).fill("pass"));
    const cautious = await verify({ table: scaled(table, 1.2), ...CPU });
    expect(cautious.passed).toBe(true);
    expect(cautious.tables[0].steps.at(-1).budgetUsedInterval[1]).toBeLessThan(1);
  });

  test("it fails from the first step on when they are lowered by 20%", async () => {
    const result = await verify({ table: scaled(table, 0.8), ...CPU });
    expect(result).toMatchObject({ passed: false, tables: [{ falseAlarmVerdict: "fail" }] });
    // A step with a budget of its own is relieved by the earlier ones, which now take its costliest draws.
    const bound = rule.rule === "per-step" ? 1 : 5;
    expect(verdictsOf(result).slice(0, bound)).toEqual(Array(bound).fill("fail"));
  });

  test("one lowered value is found at its step", async () => {
    const result = await verify({ table: scaled(table, 0.7, 3), ...CPU });
    expect(verdictsOf(result).slice(0, 3)).toEqual(["pass", "pass", "fail"]);
  });

  test("on the draws that made it, the tally agrees with the search", async () => {
    const { draws } = await simulate(MODEL, 50_000);
    const [made] = table.tables;
    const criticalValues = made.steps.map((step) => step.criticalValue);
    const spending = new Spending(draws.layout, ruleOf(made), criticalValues);
    for (const { rows } of draws.blocks) spending.add(rows);
    const { steps, falseAlarm, riskBound } = judge(made, spending, draws.count);
    expect(steps.map((step) => step.rejections)).toEqual(made.steps.map((step) => step.rejections));
    expect(falseAlarm).toBe(made.falseAlarm);
    expect(riskBound).toBeCloseTo(made.riskBound, 12);
    for (const { budgetUsed, rejections } of steps) {
      expect(budgetUsed).toBeLessThan(1 + 1e-9);
      // What is left is less than the cost of one more draw, which may be a dear one.
      expect(budgetUsed).toBeGreaterThan(1 - 10 / rejections);
    }
  });
});

test("under a level, the interval and the excess are those of a binomial count", async () => {
  const table = await calibrate({ model: MODEL, replications: 10_000, level: 0.1, ...CPU });
  const [{ steps, falseAlarm: p }] = (await verify({ table, replications: 30_000, ...CPU })).tables;
  const { budgetUsedInterval, excess } = steps.at(-1);
  expect(0.1 * budgetUsedInterval[1]).toBeCloseTo(p + 1.96 * Math.sqrt((p * (1 - p)) / 30_000), 6);
  expect(excess).toBeCloseTo((p - 0.1) / Math.sqrt(p * (1 - p) * (1 / 30_000 + 1 / 10_000)), 8);
});

test("a table whose last step always rejects passes as calibrated, and fails when lowered", async () => {
  const table = await calibrate({ model: MODEL, replications: 50_000, rule: "per-step", r: 1, rho: 0.3, ...CPU });
  expect(table.tables[0].falseAlarm).toBe(1);
  expect(verdictsOf(await verify({ table, ...CPU }))).toEqual(Array(5).fill("pass"));
  const lowered = await verify({ table: scaled(table, 0.8), ...CPU });
  expect(lowered).toMatchObject({ passed: false, tables: [{ falseAlarm: 1, falseAlarmVerdict: "pass" }] });
});

test("steps with few rejections are passed over, and it says so", async () => {
  const table = await calibrate({ model: MODEL, replications: 1, level: 0.05, ...CPU });
  const result = await verify({ table, ...CPU });
  expect(verdictsOf(result)).toEqual(Array(5).fill("skipped"));
  expect(result.warnings).toEqual([expect.stringContaining("fewer than 30 fresh rejections: steps 1–5")]);
  expect(verificationSchema.parse(result)).toEqual(result);
});

test("a step that rests on three rejections is not far off when it gets none", async () => {
  const table = await calibrate({ model: MODEL, replications: 1500, level: 0.01, ...CPU });
  const [{ steps }] = (await verify({ table: scaled(table, 100), ...CPU })).tables;
  expect([table.tables[0].steps[0].rejections, steps[0].rejections]).toEqual([3, 0]);
  // Two counts with a mean of four differ by √8 as a rule.
  expect(steps[0].excess).toBeCloseTo(-4 / Math.sqrt(8), 2);
});

test("the table's own seed is refused, and so is a null that its lengths contradict", async () => {
  const table = await calibrate({ model: MODEL, replications: 100, seed: "mine", ...CPU });
  expect((await verify({ table, ...CPU })).simulation).toMatchObject({ seed: "mine/verify", replications: 100 });
  await expect(verify({ table, seed: "mine" })).rejects.toThrow("its draws are not fresh");
  await expect(verify({ table: { ...table, model: { ...table.model, eta: 0.8 } } })).rejects.toThrow("its lengths");
});

test("a table with any one value damaged is refused on one line, or verified in finite numbers", async () => {
  const table = await calibrate({ model: MODEL, replications: 200, rho: 0.5, level: 0.1, ...CPU });
  const outcomes = new Set();
  const check = async (text) => {
    const options = { table: JSON.parse(text), replications: 200, threads: 1, ...CPU };
    const result = await verify(options).catch((error) => expectRefusal(error));
    outcomes.add(result ? "verified" : "refused");
    if (result) verificationSchema.parse(result);
  };
  const absurd = JSON.stringify({ ...table, tables: [{ ...table.tables[0], r: 1000 }] });
  await fc.assert(fc.asyncProperty(damagedJson(table), check), {
    seed: 20_240_103,
    numRuns: 150,
    examples: [[absurd]],
  });
  expect(outcomes.size).toBe(2);
});

test("the command exits with 0 on a pass, 1 on a failure, and 2 on what is no table", async () => {
  const cwd = scratchFolder();
  const table = await calibrate({ model: MODEL, replications: 30_000, rho: [0.2, 0.3], ...CPU });
  const good = await runCli(["verify", "-", "--engine", "cpu"], { input: JSON.stringify(table) });
  expect([good.status, good.stdout]).toEqual([0, expect.stringContaining("The table passes")]);

  writeFileSync(join(cwd, "low.json"), JSON.stringify(scaled(table, 0.8)));
  const outputs = ["--json", "--out", "v.csv", "--plot", "v.svg"];
  const low = await runCli(["verify", "low.json", "--engine", "cpu", ...outputs], { cwd });
  expect([low.status, JSON.parse(low.stdout).passed]).toEqual([1, false]);
  expect(low.stderr).toMatch(/critval: the table fails: under .* rho = 0.2 it overspends at steps \d/);
  expect(readFileSync(join(cwd, "v.csv"), "utf8").trim().split("\n")).toHaveLength(11);

  const wrong = await runCli(["verify", "v.csv"], { cwd });
  expect([wrong.status, wrong.stderr]).toEqual([2, expect.stringContaining("v.csv cannot be read as a critval table")]);
});

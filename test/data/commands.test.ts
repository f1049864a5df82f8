import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, runJson, scratchFolder } from "../support/cli.js";
import { fileOf, P, Q, volumes } from "./market.js";

const input = fileOf({ A: P, A_vol: volumes(1), B: Q });

test("risk leaves a volume out, takes weights by name, and warns of a level that is a confidence", async () => {
  const options = ["--method", "riskmetrics", "--weights", "B=40%,A=0.6", "--level", "0.99"];
  const { data, weights, warnings } = await runJson(["risk", "-", ...options], { input });
  expect([data.columns, weights]).toEqual([
    ["A", "B"],
    [0.6, 0.4],
  ]);
  expect(warnings).toContainEqual(expect.stringMatching(/--level 0.99.*false.alarm.*0\.01/s));
});

test("the linear model keeps the volume as a regressor", async () => {
  const options = ["--response", "A", "--steps", 2, "--replications", 250, "--engine", "cpu", "--threads", 1];
  expect((await runJson(["detect", "linear", "-", ...options], { input })).data.columns).toEqual(["A", "A_vol", "B"]);
});

test("a file of weights past the limit is refused by its size", async () => {
  const path = join(scratchFolder(), "weights.csv");
  writeFileSync(path, "");
  truncateSync(path, 3e9);
  expect(await runCli(["risk", "-", "--weights", path], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("limit of 50 MB"),
  });
});

test("a trend is a regressor when it is named, and is not left out in silence", async () => {
  const path = join(scratchFolder(), "trend.csv");
  const rowAt = (t) =>
    `${new Date(Date.UTC(2010, 0, t)).toISOString().slice(0, 10)},${t},${0.05 * t + Math.sin(t * t)}\n`;
  writeFileSync(path, `date,t,y\n${Array.from({ length: 200 }, (_, index) => rowAt(index + 1)).join("")}`);
  const run = ["detect", "linear", path, "--response", "y", "--replications", 200, "--threads", 1];
  expect((await runJson(run)).warnings.join()).toMatch(/"t" counts the rows.*--columns/);
  const [{ estimate, standardErrors }] = (await runJson([...run, "--columns", "y,t"])).results;
  expect(Math.abs(estimate.slopes[0] - 0.05)).toBeLessThan(4 * standardErrors.slopes[0]);
});

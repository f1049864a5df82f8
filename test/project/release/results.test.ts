import { cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTable } from "../../../src/index.js";
import { runCli, scratchFolder } from "../../support/cli.js";
import { csvDifferences, differences } from "./differences.js";
import { EXTRA_FLAGS, RECORDED, recordedJson, recordedLines, recordedText } from "./recorded.js";
import { freshTolerances, RISK_ROUNDING } from "./tolerances.js";

function tolerancesOf(name) {
  if (/^(table|fresh)-/.test(name)) return { absolute: freshTolerances(recordedJson(name)) };
  return name.startsWith("risk") ? { relative: RISK_ROUNDING } : {};
}

/** Simulating a block again would add a file, or replace one. */
const blocksIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".npy"))
    .map((name) => [name, statSync(join(folder, name)).mtimeMs]);

test.each(recordedLines("commands.txt"))("%s gives what the release gave", async (name, ...command) => {
  const cwd = scratchFolder();
  cpSync(RECORDED, cwd, { recursive: true });
  const blocks = blocksIn(cwd);
  const flags = ["--engine", "cpu", "--threads", 1, ...(EXTRA_FLAGS[name] ?? [])];
  const run = await runCli([...command, ...flags, "--json", "--out", "today.csv"], { cwd });
  expect(run.status, run.stderr).toBe(0);
  const tolerances = tolerancesOf(name);
  expect(differences(JSON.parse(run.stdout), recordedJson(name), tolerances)).toEqual([]);
  const csv = readFileSync(join(cwd, "today.csv"), "utf8");
  expect(csvDifferences(csv, recordedText(`${name}.csv`), tolerances)).toEqual([]);
  expect(blocksIn(cwd)).toEqual(blocks);
});

test.each(["cir", "tvica", "volatility"])("the release's %s table opens whole", (model) => {
  expect(readTable(recordedText(`table-${model}.json`))).toEqual(recordedJson(`table-${model}`));
});

test("a lost field, a moved value or a moved column is a difference, and an added one is not", () => {
  const recorded = { a: [1, 2], b: { c: "x" }, seconds: 1 };
  expect(differences({ ...recorded, seconds: 2, d: 0 }, recorded)).toEqual([]);
  for (const change of [{ a: [1, 2.000001] }, { a: [1, 2, 3] }, { b: {} }, { seconds: undefined }]) {
    expect(differences({ ...recorded, ...change }, recorded)).toHaveLength(1);
  }
  expect(csvDifferences("a,b,c\n1,2,3", "a,b\n1,2")).toEqual([]);
  expect(csvDifferences("a,c,b\n1,3,2", "a,b\n1,2")).toHaveLength(1);
  expect(csvDifferences("a,b\n1,3", "a,b\n1,2")).toHaveLength(1);
});

import { spawnSync } from "node:child_process";
import { createReadStream, statSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import { CLI, scratchFolder } from "../../support/cli.js";
import { writeLongPrices } from "./long-prices.js";

/** The peak of the whole process, threads included, in kB. */
const REPORT_PEAK = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";

async function linesLike(pattern, path) {
  let [count, last] = [0, ""];
  for await (const line of createInterface(createReadStream(path))) {
    if (pattern.test(line)) count++;
    last = line;
  }
  return { count, last };
}

test("a million-row rolling run writes its JSON and CSV within 1.5 GB", async () => {
  const cwd = scratchFolder();
  const args = ["detect", "volatility", writeLongPrices(cwd, 1_000_000), "--rolling", "--level", "0.01"];
  const outputs = ["--engine", "cpu", "--threads", "2", "--out", "r.json", "--out", "r.csv"];
  const run = spawnSync(process.execPath, ["--import", REPORT_PEAK, CLI, ...args, ...outputs], {
    cwd,
    encoding: "utf8",
  });
  expect(run.status, run.stderr).toBe(0);
  const peak = 1024 * Number(run.stdout.trim().split("\n").at(-1));
  const { size } = statSync(join(cwd, "r.json"));
  console.log(`peak ${Math.round(peak / 1e6)} MB, JSON ${Math.round(size / 1e6)} MB`);
  expect(peak).toBeLessThan(1.5e9);
  // More than a string can hold.
  expect(size).toBeGreaterThan(2 ** 29);
  const dates = Number(/chosen on ([\d,]+) dates/.exec(run.stdout)[1].replaceAll(",", ""));
  expect(dates).toBeGreaterThan(999_900);
  expect(await linesLike(/^ {6}"date": /, join(cwd, "r.json"))).toEqual({ count: dates, last: "}" });
  expect(await linesLike(/^20/, join(cwd, "r.csv"))).toMatchObject({ count: dates });
});

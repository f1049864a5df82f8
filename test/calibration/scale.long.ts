import { expect, test } from "vitest";
import { runCli, scratchFolder } from "../support/cli.js";

const MOST_BYTES = 1.5e9;

const REPORT_USAGE = `import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));`;

/** The table of a command, with the peak memory and the CPU time of its whole process. */
async function measured(...args) {
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(REPORT_USAGE)}` };
  const { status, stdout, stderr } = Object(await runCli(["calibrate", ...args, "--engine", "cpu", "--json"], { env }));
  expect(status).toBe(0);
  const usage = JSON.parse(stderr.trim().split("\n").at(-1));
  const [bytes, seconds] = [1024 * usage.maxRSS, (usage.userCPUTime + usage.systemCPUTime) / 1e6];
  console.log(`${args.join(" ")}: ${(bytes / 1e9).toFixed(2)} GB, ${seconds.toFixed(1)} s of CPU time`);
  return { table: JSON.parse(stdout), bytes };
}

test("ten million volatility replications fit in 1.5 GB, whether simulated, stored or read", async () => {
  const run = ["volatility", "--replications"];
  const stored = [...run, 10_000_000, "--draws", scratchFolder()];
  await measured(...run, 1_000_000);
  const runs = [await measured(...run, 10_000_000), await measured(...stored), await measured(...stored)];
  for (const { table, bytes } of runs) {
    expect(table.simulation.replications).toBe(10_000_000);
    expect(table.tables).toEqual(runs[0].table.tables);
    expect(bytes).toBeLessThan(MOST_BYTES);
  }
  expect(runs[2].table.simulation.seconds).toBe(0);
});

import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { Simulation } from "../../src/calibration/simulation.js";
import { StoredSimulation } from "../../src/calibration/stored.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { simulate } from "../support/engines.js";

const MAX_BYTES = 1.5e9;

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
    expect(bytes).toBeLessThan(MAX_BYTES);
  }
  expect(runs[2].table.simulation.seconds).toBe(0);
});

/** A store of the default CIR null. Its draws are 250 real ones over and over, each time scaled by a random factor. */
async function syntheticCirStore(replications) {
  const folder = scratchFolder();
  const { job, draws } = await simulate({ name: "cir" }, 250);
  const { store } = await StoredSimulation.open(new Simulation(job), folder);
  const width = draws.layout.columns.length;
  const random = seedrandom("synthetic");
  for (let index = 0; index < replications / draws.blockSize; index++) {
    const rows = draws.blocks[0].rows.slice();
    for (let at = 0; at < rows.length; at += width) {
      const factor = 0.5 + random();
      for (let column = 0; column < width - 1; column++) rows[at + column] *= factor;
    }
    await store.write(index, { rows, engine: "cpu", device: "synthetic" });
  }
  return folder;
}

test("a million CIR draws from a store fit in 1.5 GB", async () => {
  const { table, bytes } = await measured("cir", "--replications", 1e6, "--draws", await syntheticCirStore(1e6));
  expect(table.simulation).toMatchObject({ replications: 1e6, device: "synthetic", seconds: 0 });
  expect(bytes).toBeLessThan(MAX_BYTES);
});

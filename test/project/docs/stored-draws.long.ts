import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { runJson, scratchFolder } from "../../support/cli.js";
import { examplesOf, withCritvalOnPath } from "../../support/docs.js";
import { reproduciblePart } from "../../support/engines.js";
import { canRun } from "../../support/programs.js";

const SLURM = fileURLToPath(new URL("one-node-slurm.sh", import.meta.url));

const EXAMPLES = [
  { word: "cp", shell: "-e", runs: true },
  { word: "parallel", shell: "-e", runs: canRun("parallel", "--version") },
  { word: "sbatch", shell: SLURM, runs: canRun("unshare", "--net", "sh", "-c", "slurmctld -V && ip -V") },
];

let straight = {};
beforeAll(async () => {
  straight = reproduciblePart(await runJson(["calibrate", "volatility", "--replications", 1_000_000]));
});

for (const { word, shell, runs } of EXAMPLES) {
  test.skipIf(!runs)(`the example with ${word} gives the straight run's table`, () => {
    const cwd = scratchFolder();
    const example = examplesOf("stored-draws.md", "sh").find((code) => code.includes(`${word} `));
    writeFileSync(join(cwd, "example.sh"), example);
    execFileSync("sh", [shell, "example.sh"], { cwd, env: withCritvalOnPath(cwd), stdio: "pipe" });
    const table = JSON.parse(readFileSync(join(cwd, "table.json"), "utf8"));
    // The last command would have made up for shards that did nothing.
    expect(table.simulation.seconds).toBe(0);
    expect(reproduciblePart(table)).toEqual(straight);
  });
}

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandLineOf } from "../../../src/calibration/table/index.js";
import { calibrate } from "../../../src/index.js";
import { runCli, scratchFolder } from "../../support/cli.js";
import { withCritvalOnPath } from "../../support/docs.js";
import { reproduciblePart } from "../../support/engines.js";
import { canRun } from "../../support/programs.js";

const VOLATILITY = { model: { name: "volatility", steps: 3 }, replications: 500 };

test("the brief command has only what is not the default", async () => {
  const table = await calibrate({ model: "volatility", rho: 0.25, engine: "cpu" });
  expect(commandLineOf(table, { brief: true })).toBe("critval calibrate volatility --rho 0.25 --engine cpu");
  expect(commandLineOf(table)).toMatch(/--power 0.25 .* --r 0.5 --rho 0.25 --replications 100000 --seed critval/);
});

test("a null that is long to spell out is printed as it was typed, and kept in full in files", async () => {
  const cwd = scratchFolder();
  const rows = [0, 1, 2, 3].map((row) => [0, 1, 2, 3].map((column) => 1 / (1 + row + column)).join(","));
  writeFileSync(join(cwd, "a.csv"), rows.join("\n"));
  const typed = "calibrate tvica --mixing a.csv --lengths 30,40 --replications 5 --engine cpu";
  const { stdout } = await runCli([...typed.split(" "), "--out", "t.csv"], { cwd });
  expect(stdout).toContain(`with: critval ${typed}\n`);
  expect(readFileSync(join(cwd, "t.csv"), "utf8")).toContain(rows.join(";"));
});

test.skipIf(!canRun("sh", "-c", "true")).each([
  { ...VOLATILITY, level: 0.1 },
  { ...VOLATILITY, level: [0.1, 0.2], rho: 0.5 },
  { ...VOLATILITY, rule: "per-step", r: [1, 0.5], seed: "-it's $HOME\n" },
  { model: { name: "cir", dt: 1 / 252, steps: 2 }, replications: 20 },
  {
    model: {
      name: "tvica",
      nig: [
        [1.5, 0],
        [1, -0.2],
      ],
      mixing: [
        [-1, 1 / 3],
        [1e-9, 2],
      ],
      lengths: [30, 40],
    },
    replications: 20,
  },
])("the full and the brief command make the table of %j again", async (options) => {
  const table = await calibrate({ ...Object(options), engine: "cpu" });
  const env = withCritvalOnPath(scratchFolder());
  for (const brief of [false, true]) {
    const printed = execFileSync("sh", ["-c", `${commandLineOf(table, { brief })} --json`], { env, stdio: "pipe" });
    expect(reproduciblePart(JSON.parse(String(printed)))).toEqual(reproduciblePart(table));
  }
});

import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { calibrate } from "../../src/calibration/calibrate.js";
import { commandLineOf } from "../../src/io/table/index.js";
import { scratchFolder } from "../support/cli.js";
import { withCritvalOnPath } from "../support/docs.js";
import { reproduciblePart } from "../support/engines.js";
import { canRun } from "../support/programs.js";

const VOLATILITY = { model: { name: "volatility", steps: 3 }, replications: 500 };

test("the brief command has only what is not the default", async () => {
  const table = await calibrate({ model: "volatility", rho: 0.25, engine: "cpu" });
  expect(commandLineOf(table, { brief: true })).toBe("critval calibrate volatility --rho 0.25 --engine cpu");
  expect(commandLineOf(table)).toMatch(/--power 0.25 .* --r 0.5 --rho 0.25 --replications 100000 --seed critval/);
});

test.skipIf(!canRun("bash", "-c", "true")).each([
  { ...VOLATILITY, level: 0.1 },
  { ...VOLATILITY, level: [0.1, 0.2], rho: 0.5 },
  { ...VOLATILITY, rule: "per-step", r: [1, 0.5], seed: "-it's $HOME\n" },
  { ...VOLATILITY, model: { name: "volatility", steps: 3, nig: [1.3, -0.2] } },
])("the full and the brief command make the table of %j again", async (options) => {
  const table = await calibrate({ ...Object(options), engine: "cpu" });
  const env = withCritvalOnPath(scratchFolder());
  for (const brief of [false, true]) {
    const printed = execFileSync("bash", ["-c", `${commandLineOf(table, { brief })} --json`], { env, stdio: "pipe" });
    expect(reproduciblePart(JSON.parse(String(printed)))).toEqual(reproduciblePart(table));
  }
});

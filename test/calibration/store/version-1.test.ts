import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { Simulation } from "../../../src/calibration/simulation.js";
import { StoredSimulation } from "../../../src/calibration/stored.js";
import { Engine } from "../../../src/engines/engine.js";
import { calibrate, readTable, verify } from "../../../src/index.js";
import { modelNamed } from "../../../src/models/index.js";
import { scratchFolder } from "../../support/cli.js";
import { shareAgreeing, simulate } from "../../support/engines.js";
import { hypothesisFor } from "../../support/hypothesis.js";
import { pythonWith } from "../../support/programs.js";
import { scaled } from "../verification/scaled.js";

const python = pythonWith("numpy");
const LOAD_BLOCKS = `import json, sys, numpy
print(json.dumps(numpy.concatenate([numpy.load(name) for name in sys.argv[1:]]).tolist()))`;

describe.each(["tvica", "cir", "volatility"].map(modelNamed))("version 1 files of $name", (model) => {
  const folder = fileURLToPath(new URL(`../../fixtures/version-1/${model.name}`, import.meta.url));
  const bytes = readFileSync(join(folder, "table.json"));
  const table = JSON.parse(String(bytes));
  const { replications, seed } = table.simulation;
  // Under 30 fresh rejections nothing is judged, and the tables' level is 0.1.
  const fresh = { engine: "cpu", replications: Math.max(replications, 600) };

  function copyOfStore() {
    const draws = scratchFolder();
    cpSync(join(folder, "draws"), draws, { recursive: true });
    return draws;
  }

  async function storedDraws() {
    const simulation = new Simulation(hypothesisFor(table.model), seed);
    const stored = await StoredSimulation.open(simulation, copyOfStore());
    await stored.extendTo(replications, new Engine({ engine: "cpu", threads: 1 }), {});
    expect(stored.counts.simulated).toBe(0);
    return simulation;
  }

  test("the table opens whole, and its null can be simulated as it stands", async () => {
    expect(readTable(bytes)).toEqual(table);
    const verified = await verify({ table, ...fresh });
    expect(verified).toMatchObject({ passed: true, model: table.model });
    expect(verified.tables.at(-1).falseAlarmVerdict).toBe("pass");
  });

  test("the same draws fail the table once its values are lowered", async () => {
    expect(await verify({ table: scaled(table, 0.5), ...fresh })).toMatchObject({ passed: false });
  });

  test("the store gives the table's values again, with nothing simulated", async () => {
    const [{ rho }, { level }] = table.tables;
    const again = await calibrate({ model: table.model, rho, level, replications, seed, draws: copyOfStore() });
    expect(again.simulation.seconds).toBe(0);
    const near = (value) => expect.closeTo(value, 12);
    expect(again.tables).toMatchObject(
      table.tables.map(({ falseAlarm, riskBound, steps }) => ({
        falseAlarm,
        riskBound: near(riskBound),
        steps: steps.map(({ criticalValue, rejections }) => ({ criticalValue: near(criticalValue), rejections })),
      })),
    );
  });

  test("its seed still gives its draws, so that it can be extended", async () => {
    const today = await simulate(table.model, replications, { seed });
    expect(shareAgreeing(today, await storedDraws(), model.kernels.agrees)).toBe(1);
  });

  test.skipIf(!python)("NumPy reads the same numbers from its blocks", async () => {
    const cwd = join(folder, "draws");
    const names = readdirSync(cwd).filter((name) => name.endsWith(".npy"));
    const rows = JSON.parse(
      execFileSync(python, ["-c", LOAD_BLOCKS, ...names.sort()], { cwd, encoding: "utf8", maxBuffer: 1e8 }),
    );
    const { draws } = await storedDraws();
    expect(rows[0]).toHaveLength(draws.layout.columns.length);
    expect(rows.slice(0, replications).flat()).toEqual(draws.blocks.flatMap((block) => [...block.rows]));
  });
});

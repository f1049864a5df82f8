import { describe, expect, test } from "vitest";
import { openInBrowser } from "../../harness/backend.js";
import { DeviceLostError } from "../../src/base/errors.js";
import { Simulation } from "../../src/calibration/simulation.js";
import { Engine } from "../../src/engines/engine.js";
import { calibrate, EngineError } from "../../src/index.js";
import { STATUS } from "../../src/lcp/layout.js";
import { modelNamed } from "../../src/models/index.js";
import { simulate, statisticsOf, tableOf } from "../support/engines.js";
import { hypothesisFor } from "../support/hypothesis.js";

const MODEL = { name: "cir", steps: 3 };

async function simulateOn(open, replications, onProgress = undefined) {
  const simulation = new Simulation(hypothesisFor(MODEL));
  const engine = new Engine({ batchSize: 50 }, open);
  await simulation.extendTo(replications, engine, { onProgress }).finally(() => engine.close());
  return simulation;
}

describe("in a real browser, the table is the same", () => {
  let undisturbed = null;

  /** The first browser meets `accident` at its fifth batch. */
  async function expectRecovery(accident, prepare = (_page) => {}) {
    let [opened, batches] = [0, 0];
    const open = async () => {
      const backend = await openInBrowser("webgpu");
      if (++opened > 1) return backend;
      await prepare(backend.page);
      const prepareWithAccident = async (job) => {
        const simulator = await backend.prepare(job);
        const run = async (range) =>
          (await Promise.all([simulator.run(range), ++batches === 5 && accident(backend)]))[0];
        return { ...simulator, run };
      };
      return { ...backend, prepare: prepareWithAccident };
    };
    const found = tableOf(await simulateOn(open, 800));
    undisturbed ??= tableOf(await simulate(MODEL, 800, { engine: "webgpu" }));
    expect(opened).toBe(2);
    expect(found).toEqual(undisturbed);
  }

  test("when the device is destroyed in mid-run", () =>
    expectRecovery(
      ({ page }) => page.evaluate(() => globalThis.deviceInUse.destroy()),
      (page) =>
        page.evaluate(() => {
          const { createCommandEncoder } = GPUDevice.prototype;
          GPUDevice.prototype.createCommandEncoder = function () {
            globalThis.deviceInUse = this;
            return createCommandEncoder.call(this);
          };
        }),
    ));

  test("when the browser is killed in mid-run", () => expectRecovery(({ pid }) => process.kill(pid, "SIGKILL")));
});

describe("on a mock GPU", () => {
  /** Gives the CPU's rows, after `tamper` has seen each. */
  const mock = (tamper) => async () => ({
    name: "webgpu",
    device: "Mock 9000",
    software: false,
    close: async () => {},
    async prepare({ settings, key }) {
      const sample = modelNamed(settings.name).sampler(settings, key);
      const run = async ({ first, count }) => {
        const rows = sample(first, count);
        const width = rows.length / count;
        for (let row = 0; row < count; row++) tamper(rows.subarray(row * width, (row + 1) * width), first + row);
        return rows;
      };
      return { pacing: { lanes: 2, largestBatch: 100, targetSeconds: 1 }, run, release: async () => {} };
    },
  });

  test("failed and non-finite draws are redone on the CPU, counted and never dropped", async () => {
    const failSome = (row, replication) => {
      if (replication % 50 === 7) row.fill(STATUS.FAILED);
      if (replication % 50 === 31) row[1] = Number.NaN;
    };
    const simulation = await simulateOn(mock(failSome), 200);
    expect(statisticsOf(simulation)).toEqual(statisticsOf(await simulate(MODEL, 200)));
    expect(tableOf(simulation).simulation.redoneOnCpu).toBe(8);
    expect(tableOf(simulation).warnings.join()).toContain("8 of 200 draws failed on the GPU");
  });

  test("a GPU whose draws are 3% off is reported by name and not used", async () => {
    const inflate = (row) => row.set(row.map((value) => 1.03 * value));
    await expect(simulateOn(mock(inflate), 200)).rejects.toThrow(/Mock 9000 failed the self-test and is not used/);
  });

  test("a GPU that is lost again and again ends the run with a way out", async () => {
    const lose = () => {
      throw new DeviceLostError("reset");
    };
    const run = simulateOn(mock(lose), 200);
    await expect(run).rejects.toThrow(EngineError);
    await expect(run).rejects.toThrow(/could not be regained \(reset\); try --engine cpu/);
  });
});

test("an abort ends a library call with the signal's reason, after progress was reported", async () => {
  const stop = new AbortController();
  const onProgress = ({ done }) => done > 0 && stop.abort(new Error("enough"));
  const run = calibrate({ model: "cir", replications: 1_000_000, signal: stop.signal, onProgress });
  await expect(run).rejects.toThrow("enough");
});

test("auto takes the CPU, or hardware, but never a software adapter", async () => {
  const { simulation } = await calibrate({ model: MODEL, replications: 20 });
  expect(simulation.device).not.toMatch(/software/);
});

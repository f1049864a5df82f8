import { translate } from "naga-wasm";
import { expect, onTestFinished, test } from "vitest";
import { Simulation } from "../../../src/calibration/simulation.js";
import { Engine } from "../../../src/engines/engine.js";
import { tvica } from "../../../src/models/tvica/index.js";
import { simulate } from "../../support/engines.js";
import { tvicaSettings } from "../../support/hypothesis.js";
import { expectEnginesAgree, rowsOf } from "./checks.js";
import { mean, mixingMatrix } from "./series.js";

const MAX_LADDER = Array.from({ length: 61 }, (_, k) => 200 + 330 * k);

test.each([
  [2, [4, 5]],
  [10, [200, 250]],
  [13, [200, 250]],
  [20, MAX_LADDER],
])("naga takes the kernels for %i series, and translates them for Metal and Direct3D", (dimension, lengths) => {
  const { source, passes } = tvica.kernels.webgpu(tvicaSettings({ dimension, lengths }));
  expect(source).not.toMatch(/< BLOCKS;/);
  for (const to of ["msl", "hlsl"]) {
    const translated = translate({ from: "wgsl", to, source });
    for (const { entryPoint } of passes) expect(translated).toContain(entryPoint);
  }
});

test("more than 20 series are sent to the CPU by name", () => {
  expect(() => tvica.kernels.webgpu(tvicaSettings({ dimension: 21 }))).toThrow(/up to 20 series.*--engine cpu/);
});

// The device has the default limits, so the browser refuses a kernel that passes them.
test.each([
  ["the default null", {}, 6],
  ["two series", { dimension: 2, steps: 2 }, 25],
  ["twenty series", { dimension: 20, nig: [0.7, 0], lengths: [150, 154] }, 4],
  [
    "heavy, nearly normal and skewed sources under a mixing matrix of condition 1e4",
    {
      nig: [
        [0.3, 0],
        [20, 0],
        [1, 0.6],
        [0.3, -0.1],
        [1.5, 0],
      ],
      mixing: mixingMatrix(5, 1e4),
      steps: 2,
    },
    12,
  ],
])("the GPU gives the CPU's draws for %s", async (_, options, replications) => {
  const model = { name: "tvica", ...options };
  const onGpu = await simulate(model, replications, { engine: "webgpu" });
  const onCpu = await simulate(model, replications);
  expectEnginesAgree(onGpu, onCpu);
  const expected = rowsOf(onCpu);
  expect(mean(rowsOf(onGpu).map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(0.05);
});

test("draws are the same bits however batches are cut and wherever chains pause", async () => {
  const settings = tvicaSettings({ dimension: 3, steps: 3 });
  const engine = new Engine({ engine: "webgpu", batchSize: 20 });
  onTestFinished(() => engine.close());
  const run = async (...stops) => {
    const simulation = new Simulation({ model: tvica, settings });
    for (const stop of stops) await simulation.extendTo(stop, engine);
    return { rows: rowsOf(simulation), ...(await engine.activity()) };
  };
  // The budget is tuned to the time that a dispatch takes, so a batch of 20 and a batch of 1 pause in other places.
  const [pieces, whole] = [await run(1, 2, 5, 20), await run(20)];
  expect(whole.dispatches).toBeGreaterThan(tvica.kernels.webgpu(settings).passes.length);
  expect(pieces.rows).toEqual(whole.rows);
});

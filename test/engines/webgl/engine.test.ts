import { afterAll, beforeAll, expect, test } from "vitest";
import { type BrowserBackend, openInBrowser } from "../../../harness/backend.js";
import { Simulation } from "../../../src/calibration/simulation.js";
import { Engine } from "../../../src/engines/engine.js";
import { extentOf, largestBatchOf, texelsOf } from "../../../src/engines/webgl/tiles.js";
import { STATUS } from "../../../src/lcp/layout.js";
import { modelNamed } from "../../../src/models/index.js";
import { layoutOf } from "../../../src/models/model.js";
import { compareRows, cpuRows, gpuRows, jobOf } from "./support.js";

let backend: BrowserBackend;
const logged = [];

beforeAll(async () => {
  backend = await openInBrowser("webgl");
  backend.page.on("console", (message) => logged.push(message.text()));
});
afterAll(() => backend?.close());

async function withJob(model, use) {
  const job = jobOf(model);
  const simulator = await backend.prepare(job);
  await use(job, simulator).finally(() => simulator.release());
}

test.each([
  { name: "volatility", steps: 1 },
  { name: "volatility", steps: 15, nig: [1.2, 0.3], power: 1 },
  { name: "volatility", steps: 59, growth: 1.05 },
])("volatility with $steps steps agrees with the CPU, also beyond replication 2^31", (model) =>
  withJob(model, async (job, simulator) => {
    const first = 2 ** 31 - 150;
    const { failed, statistic } = compareRows(job, await gpuRows(simulator, first, 300), first);
    expect(failed).toBe(0);
    expect(statistic).toBeGreaterThanOrEqual(0.999);
  }),
);

test("the largest batch, which is drawn in slices, gives the draws of small ones", () =>
  withJob({ name: "volatility", steps: 4 }, async (_, simulator) => {
    const { largestBatch } = simulator.pacing;
    const rows = await gpuRows(simulator, 0, largestBatch);
    const inPieces = await gpuRows(simulator, 0, largestBatch, 29_999);
    expect(rows.findIndex((value, at) => value !== inPieces[at])).toBe(-1);
  }));

test("CIR paths that touch zero agree with the CPU, and are the same at any batch size", () =>
  // With 2ab/σ² = 0.3 a step can jump to zero. The ladder has several checkpoints, runs and quartets.
  withJob(
    { name: "cir", a: 0.3, b: 0.005, sigma: 0.1, r0: 0.002, lengths: [30, 45, 60, 80, 110, 200, 301] },
    async (job, simulator) => {
      const rows = await gpuRows(simulator, 0, 200);
      const { failed, ...agreeing } = compareRows(job, rows);
      expect(failed).toBeLessThan(0.05);
      expect(Math.min(...Object.values(agreeing))).toBeGreaterThanOrEqual(0.99);
      expect(await gpuRows(simulator, 0, 200, 37)).toEqual(rows);
      expect(await gpuRows(simulator, 199, 1)).toEqual(rows.slice(199 * (rows.length / 200)));
    },
  ));

test("a draw beyond single precision is marked as failed, and the CPU's takes its place", async () => {
  // Paths of this null spend whole windows below the smallest rate that the kernels resolve.
  const job = jobOf({ name: "cir", a: 0.1, b: 0.001, sigma: 0.09, r0: 0.001, lengths: [10, 20, 40] });
  const engine = new Engine({}, async () => ({ ...backend, close: async () => {} }));
  const width = layoutOf(job).columns.length;
  let redone = 0;
  await engine.simulate(job, [{ first: 0, count: 200 }], (_, rows) => {
    for (let row = 0; row < 200; row++) {
      const draw = rows.subarray(row * width, (row + 1) * width);
      expect(draw[width - 1]).toBeGreaterThanOrEqual(0);
      if (draw[width - 1] % STATUS.PER_UNCONVERGED_FIT !== STATUS.REDONE_ON_CPU) continue;
      expect(draw.slice(0, -1)).toEqual(cpuRows(job, row, 1).slice(0, -1));
      redone++;
    }
  });
  expect(redone).toBeGreaterThan(0);
});

test("a hidden page gets its draws without timers", () =>
  withJob({ name: "volatility" }, async (job, simulator) => {
    await backend.page.evaluate(() => {
      Object.defineProperty(document, "hidden", { value: true, configurable: true });
      globalThis.timer = setTimeout;
      globalThis.setTimeout = undefined;
    });
    const rows = await gpuRows(simulator, 0, 500).finally(() =>
      backend.page.evaluate(() => {
        delete document.hidden;
        globalThis.setTimeout = globalThis.timer;
      }),
    );
    expect(compareRows(job, rows).statistic).toBeGreaterThanOrEqual(0.999);
  }));

test("a draw call that is dropped without an error is noticed in any pass, and its batch is redone", () =>
  withJob({ name: "cir", steps: 2 }, async (job, simulator) => {
    const expected = await gpuRows(simulator, 64, 64);
    for (const pass of job.model.kernels.webgl(job.settings).keys()) {
      await gpuRows(simulator, 0, 64);
      await backend.page.evaluate((dropped) => {
        const { prototype } = WebGL2RenderingContext;
        const { drawArrays } = prototype;
        let calls = 0;
        prototype.drawArrays = function (...args) {
          if (calls++ === dropped) prototype.drawArrays = drawArrays;
          else drawArrays.apply(this, args);
        };
      }, pass);
      expect(await gpuRows(simulator, 64, 64)).toEqual(expected);
    }
  }));

test("tvica is refused, with the engines that run it", async () => {
  const engine = new Engine({}, async () => ({ ...backend, close: async () => {} }));
  await expect(new Simulation(jobOf({ name: "tvica" })).extendTo(1, engine)).rejects.toMatchObject({
    name: "InputError",
    option: "engine",
    message: "the webgl engine does not run tvica: use --engine webgpu or cpu",
  });
});

test("the browser has logged nothing", () => {
  expect(logged).toEqual([]);
});

test.each([
  { name: "volatility" },
  { name: "volatility", steps: 59, growth: 1.05 },
  { name: "cir" },
  { name: "cir", lengths: [5, 7000, 8000] },
  { name: "cir", lengths: Array.from({ length: 61 }, (_, k) => 20 + 133 * k) },
])("program %# keeps to the limits that WebGL2 guarantees", (model) => {
  const program = modelNamed(model.name).kernels.webgl(jobOf(model).settings);
  const extents = program.map((pass) => extentOf(largestBatchOf(program), texelsOf(pass)));
  expect(Math.max(...extents.flat())).toBeLessThanOrEqual(2048);
  expect(Math.max(...program.map((pass) => Object.keys(pass.inputs).length))).toBeLessThan(16);
  // A texture's last row of tiles may be partly spare.
  const bytes = extents.reduce((sum, [across, down]) => sum + 16 * across * (down - 8), 0);
  expect(bytes).toBeLessThanOrEqual(128 * 2 ** 20);
});

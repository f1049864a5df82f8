import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { EngineError, InputError } from "../../../src/base/errors.js";
import { openBest } from "../../../src/engines/choose.js";
import { STATUS } from "../../../src/lcp/layout.js";
import { modelNamed } from "../../../src/models/index.js";
import { hypothesisFor } from "../../support/hypothesis.js";

// A browser whose engines are stand-ins, on a clock that only their work moves.
const browser = vi.hoisted(() => ({ engines: {}, opened: [], milliseconds: 0 }));

vi.mock("#gpu", async () => ({
  ...(await import("../../../src/engines/gpu-in-browser.js")),
  async openGpuBackend(name) {
    browser.opened.push(name);
    const engine = browser.engines[name] ?? new EngineError(`no ${name}`, { absent: true });
    if (engine instanceof Error) throw engine;
    return engine;
  },
}));
vi.mock("../../../src/engines/cpu/backend.js", () => ({ openCpu: () => browser.engines.cpu }));

function standIn(name, perSecond, { software = false, latencySeconds = 0, alter = () => {} } = {}) {
  const pacing = { lanes: 3, largestBatch: 20_000, targetSeconds: name === "cpu" ? 0.08 : 0.225 };
  const prepare = vi.fn(async ({ settings, key }) => {
    const sample = modelNamed(settings.name).sampler(settings, key);
    async function run({ first, count }) {
      browser.milliseconds += 1000 * (latencySeconds / pacing.lanes + count / perSecond);
      const rows = sample(first, count);
      alter(rows, rows.length / count);
      return rows;
    }
    return { pacing, run, release: async () => {} };
  });
  browser.engines[name] = { name, device: `a ${name} device`, software, prepare, close: vi.fn(async () => {}) };
  return browser.engines[name];
}

async function choice(name = "volatility") {
  const warnings = [];
  const job = { ...hypothesisFor({ name }), key: [1, 2] };
  const backend = await openBest(job, {}, (warning) => warnings.push(warning));
  return { engine: backend.name, warnings };
}

beforeEach(() => {
  Object.assign(browser, { engines: {}, opened: [], milliseconds: 0 });
  vi.spyOn(performance, "now").mockImplementation(() => browser.milliseconds);
  standIn("cpu", 10_000);
});
afterEach(() => vi.restoreAllMocks());

test("hardware WebGPU is taken without a look at WebGL", async () => {
  standIn("webgpu", 1000);
  standIn("webgl", 1e6);
  expect(await choice()).toEqual({ engine: "webgpu", warnings: [] });
  expect(browser.opened).toEqual(["webgpu"]);
});

test.each([
  [12_000, "webgl"],
  [8000, "cpu"],
])("WebGL at %d a second against the CPU's 10,000 gives %s, and the trial is short", async (rate, engine) => {
  const webgl = standIn("webgl", rate);
  expect(await choice()).toEqual({ engine, warnings: [] });
  expect(webgl.close).toHaveBeenCalledTimes(engine === "webgl" ? 0 : 1);
  expect(webgl.prepare).toHaveBeenCalledOnce();
  expect(browser.milliseconds).toBeLessThan(2000);
});

test("a slow read-back does not hide a fast GPU", async () => {
  standIn("webgl", 1e6, { latencySeconds: 0.18 });
  expect((await choice()).engine).toBe("webgl");
});

test("software WebGPU gives way to hardware WebGL", async () => {
  const webgpu = standIn("webgpu", 1e6, { software: true });
  standIn("webgl", 1e5);
  expect((await choice()).engine).toBe("webgl");
  expect(webgpu.close).toHaveBeenCalledOnce();
});

test("a software renderer is never taken, or even tried", async () => {
  const webgl = standIn("webgl", 1e6, { software: true });
  expect(await choice()).toEqual({ engine: "cpu", warnings: [] });
  expect(webgl.prepare).not.toHaveBeenCalled();
  expect(webgl.close).toHaveBeenCalledOnce();
});

test("tvica goes to the CPU, and WebGL is not opened", async () => {
  standIn("webgl", 1e6);
  expect(await choice("tvica")).toEqual({ engine: "cpu", warnings: [] });
  expect(browser.opened).toEqual(["webgpu"]);
});

test("a GPU that fails its self-test is passed over with a warning", async () => {
  standIn("webgl", 1e6, { alter: (rows) => rows.reverse() });
  expect(await choice()).toEqual({ engine: "cpu", warnings: [expect.stringContaining("failed the self-test")] });
});

test("draws that the CPU would have to redo do not count as speed", async () => {
  function failHalf(rows, width) {
    for (let at = width - 1; at < rows.length; at += 2 * width) rows[at] = STATUS.FAILED;
  }
  standIn("webgl", 15_000, { alter: failHalf });
  expect((await choice()).engine).toBe("cpu");
});

test("settings that WebGL refuses go to the CPU without a warning", async () => {
  standIn("webgl", 1e6).prepare.mockRejectedValue(new InputError("beyond single precision", "engine"));
  expect(await choice()).toEqual({ engine: "cpu", warnings: [] });
});

test("WebGPU that breaks as it opens is reported, and the choice goes on", async () => {
  browser.engines.webgpu = new Error("the adapter gives no device");
  standIn("webgl", 1e5);
  expect(await choice()).toEqual({ engine: "webgl", warnings: ["the adapter gives no device"] });
});

test("a browser without either GPU engine gets the CPU without a warning", async () => {
  expect(await choice()).toEqual({ engine: "cpu", warnings: [] });
});

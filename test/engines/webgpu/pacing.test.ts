import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { BatchQueue } from "../../../src/engines/batches.js";
import { drive } from "../../../src/engines/drive.js";
import { WebGpuSimulator } from "../../../src/engines/webgpu/simulator.js";
import { fakeDevice } from "./fake-device.js";

const pass = (entryPoint, more) => ({
  entryPoint,
  workgroupSize: 32,
  replicationsPerWorkgroup: 1,
  workgroupsAlongY: 1,
  ...more,
});
const CHAINS = [pass("fixed"), pass("resumable", { resumable: { firstBudget: 1000 } }), pass("fixed")];

// On SwiftShader a replication of tvica takes about 0.6 s, and one of cir 6 ms. These devices are a hundred times as fast.
const TVICA = { passes: CHAINS, fixedSeconds: 1e-4, unitSeconds: 1e-7, units: 58_000, maxUnits: 8000, width: 64 };
const CIR = { passes: [pass("fixed", { replicationsPerWorkgroup: 64 })], fixedSeconds: 6e-5, width: 256 };

/** Runs about a minute of the device's work, after a self-test. */
async function run({ passes, ...speed }, floorMs, batch = { size: 1, fixed: false }) {
  const { device, log } = fakeDevice({ ...speed, floorMs });
  const fixedPasses = passes.filter(({ resumable }) => !resumable).length;
  const count = Math.round(60 / (fixedPasses * speed.fixedSeconds + (speed.units ?? 0) * (speed.unitSeconds ?? 0)));
  const sizes = [];
  async function work() {
    const program = { source: "", buffers: [{ data: new Float32Array(4) }, { bytesPerReplication: 4000 }], passes };
    const simulator = await WebGpuSimulator.create(device, { program, width: 1, key: [0, 0] });
    await simulator.run({ first: 0, count: 2 });
    const began = performance.now();
    const mend = async (range) => void sizes.push(range.count);
    await drive(simulator, new BatchQueue([{ first: 0, count }], 1, () => {}), { batch, mend, onBatch() {} });
    return 60_000 / (performance.now() - began);
  }
  const [busyShare] = await Promise.all([work(), vi.runAllTimersAsync()]);
  return { busyShare, sizes, longest: Math.max(...log.submitSeconds), uploads: log.uploads };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

describe.each([
  ["at once", 1],
  ["every 100 ms, as Firefox does", 100],
])("a fast device that reports its work %s", (_, floorMs) => {
  test.each([
    ["tvica", TVICA],
    ["cir", CIR],
  ])("is kept busy with work like that of %s, in submits far below the watchdog's 2 s", async (_, work) => {
    const { busyShare, sizes, longest, uploads } = await run(work, floorMs);
    expect(busyShare).toBeGreaterThan(0.9);
    expect(longest).toBeLessThan(1);
    // The self-test sets the first size, and three rounds of the three lanes fill the device.
    expect(sizes[0]).toBeGreaterThan(2);
    expect(Math.max(...sizes.slice(0, 9))).toBeGreaterThanOrEqual(work.width);
    expect(uploads).toBe(1);
  });

  test("is not brought near the watchdog by a fixed batch size", async () => {
    const { longest } = await run({ ...CIR, fixedSeconds: 3e-4 }, floorMs, { size: 1_000_000, fixed: true });
    expect(longest).toBeLessThan(1);
  });
});

test("chains on a slow device still go in short submits, and at its full speed", async () => {
  const { busyShare, longest } = await run({ ...TVICA, fixedSeconds: 1e-2, unitSeconds: 1e-5, width: 1 }, 100);
  expect(busyShare).toBeGreaterThan(0.9);
  expect(longest).toBeLessThan(1);
});

import { afterAll, beforeAll, expect, test } from "vitest";
import { openInBrowser } from "../../../harness/backend.js";
import { Engine } from "../../../src/engines/engine.js";
import { shaders } from "../../../src/generated/shaders-common.js";
import { hypothesisFor } from "../../support/hypothesis.js";

// A model that the page has never heard of. Each draw is a constant plus the replication, and takes three dispatches.
const SOURCE = `${shaders.batch}
  @group(0) @binding(3) var<storage, read_write> offset: array<u32>;
  @group(0) @binding(4) var<storage, read_write> turns: array<u32>;
  @compute @workgroup_size(1) fn begin(@builtin(global_invocation_id) id: vec3u) { turns[id.x] += 1u; }
  @compute @workgroup_size(1) fn turn(@builtin(global_invocation_id) id: vec3u) {
    turns[id.x] += 1u;
    if (turns[id.x] < 4u) { atomicAdd(&pending, 1u); }
  }
  @compute @workgroup_size(1) fn finish(@builtin(global_invocation_id) id: vec3u) {
    draws[id.x] = f32(offset[0] + turns[id.x] + batch.first + id.x);
  }`;
const pass = (entryPoint) => ({ entryPoint, workgroupSize: 1, replicationsPerWorkgroup: 1, workgroupsAlongY: 1 });
const program = {
  source: SOURCE,
  buffers: [{ data: Uint32Array.of(1000) }, { bytesPerReplication: 4 }],
  passes: [pass("begin"), { ...pass("turn"), resumable: { firstBudget: 1 } }, pass("finish")],
};
const job = { model: { kernels: { webgpu: () => program }, layout: () => ({ columns: ["draw"] }) }, key: [0, 0] };

let backend = null;
beforeAll(async () => {
  backend = await openInBrowser("webgpu");
  await backend.page.evaluate(() => {
    const { submit, writeBuffer } = GPUQueue.prototype;
    globalThis.submits = 0;
    // A submit takes the writes before it down with it.
    GPUQueue.prototype.writeBuffer = function (...args) {
      if (!globalThis.drops?.(globalThis.submits)) writeBuffer.apply(this, args);
    };
    GPUQueue.prototype.submit = function (commands) {
      if (!globalThis.drops?.(globalThis.submits)) submit.call(this, commands);
      globalThis.submits++;
    };
  });
});
afterAll(() => backend?.close());

const drop = (condition) => backend.page.evaluate(`submits = 0; drops = (submit) => ${condition}`);

test("whichever submit is dropped without an error, the draws are the same", async () => {
  // Two empty batches come first, and then two of five submits each.
  for (let dropped = -1; dropped < 12; dropped++) {
    await drop(`submit === ${dropped}`);
    const simulator = await backend.prepare(job);
    expect([...(await simulator.run({ first: 0, count: 3 }))]).toEqual([1004, 1005, 1006]);
    expect([...(await simulator.run({ first: 3, count: 3 }))]).toEqual([1007, 1008, 1009]);
    await simulator.release();
    const submits = await backend.page.evaluate("submits");
    expect(dropped < 0 ? submits === 12 : submits > 12).toBe(true);
  }
});

test("a device that drops everything gives an error, and no draws", async () => {
  await drop("true");
  const engine = new Engine({}, async () => ({ ...backend, close: async () => {} }));
  const running = engine.simulate(
    { ...hypothesisFor({ name: "volatility" }), key: [1, 2] },
    [{ first: 0, count: 9 }],
    () => {},
  );
  await expect(running).rejects.toThrow(/could not be regained \(it drops work without an error\)/);
});

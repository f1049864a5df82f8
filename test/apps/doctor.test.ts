import { expect, test } from "vitest";
import { checkEngine } from "../../src/apps/doctor/check-engine.js";
import { checkUpSchema } from "../../src/apps/doctor/result.js";
import { openCpu } from "../../src/engines/cpu/backend.js";
import { modelNamed } from "../../src/models/index.js";
import { runCli, runJson, scratchFolder } from "../support/cli.js";

const QUICK = ["doctor", "--model", "volatility", "--seconds", "0.1"];

test("doctor self-tests and times every engine, and names its device", async () => {
  const { engines, auto, advice } = checkUpSchema.parse(await runJson(QUICK));
  expect(engines.map(({ engine, status }) => `${engine} ${status}`)).toEqual([
    "cpu ready",
    "webgpu ready",
    "webgl ready",
  ]);
  for (const { device, models } of engines) {
    expect(device).toMatch(/\w/);
    expect(models[0].speed.replicationsPerSecond).toBeGreaterThan(0);
  }
  const webGpu = engines[1];
  expect(webGpu.models[0].speed.device.bytesPerReplication).toBe(64);
  expect(auto).toBe(webGpu.software ? "cpu" : "webgpu");
  expect(advice.length > 0).toBe(webGpu.software);
});

// Elsewhere, browsers are also found outside the PATH.
test.runIf(process.platform === "linux")(
  "without a browser, commands say what is missing and how to get it",
  async () => {
    const env = { PATH: scratchFolder(), CRITVAL_BROWSER: "" };
    const doctor = await runCli(QUICK, { env });
    expect(doctor.status).toBe(0);
    expect(doctor.stdout).toMatch(/webgpu +absent/);
    const { status, stderr } = await runCli(["calibrate", "cir", "--engine", "webgpu"], { env });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^critval: .*browser.*install Chrome, Chromium or Edge.*--engine cpu\n$/);
  },
);

test("a GPU that gives wrong draws is reported as faulty, with no speed", async () => {
  const cpu = openCpu({ threads: 1 });
  const prepare = (job) => cpu.prepare({ ...job, key: [job.key[0] + 1, job.key[1]] });
  const open = async () => ({ ...cpu, name: "webgpu", device: "Mock 9000", prepare });
  const check = await checkEngine("webgpu", { seconds: 0.1, models: [modelNamed("cir")] }, open);
  expect(check.status).toBe("faulty");
  expect(check.models).toEqual([
    { model: "cir", selfTest: "failed", reason: expect.stringMatching(/^Mock 9000 failed/) },
  ]);
});

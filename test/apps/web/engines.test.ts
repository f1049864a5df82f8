import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { expectSameTable } from "./expect-close.js";
import { onCommandLine, testSameTables } from "./same-table.js";
import { BUILT, PATIENCE, useBrowser } from "./visit.js";

const FAR_OFF = 20_000_000;

async function countInTable({ text }) {
  return Number((await text("#table figcaption")).match(/^[\d,]*/)[0].replaceAll(",", ""));
}

async function stopBeyond(user, count) {
  await vi.waitUntil(async () => (await countInTable(user)) > count, PATIENCE);
  await user.see("#run .status", /of 20,000,000 replications.* a second · .* left · \w+ engine \(.+\)/);
  await user.press("Stop");
  await user.see("#run .status", /^Stopped at/);
  return user.downloadTable("volatility");
}

async function calibrateStopExtendAndApply(visit, engine, expectedEngine = engine) {
  const options = { steps: 8, seed: "é & ü", replications: FAR_OFF, engine };
  const user = await visit(`calibrate?${new URLSearchParams({ model: "volatility", ...options })}`);
  await user.calibrate();
  const stopped = await stopBeyond(user, 0);
  await user.press("More replications");
  const extended = await stopBeyond(user, stopped.simulation.replications);
  const { replications, seconds } = extended.simulation;
  expect(extended.simulation.engine).toBe(expectedEngine);
  expect(seconds).toBeGreaterThan(stopped.simulation.seconds);
  const expected = await onCommandLine("volatility", { ...options, replications, engine: expectedEngine });
  expectSameTable(extended, expected);

  await user.press("Use on data");
  await user.press("A share price");
  await user.see("#analysis", /Homogeneous window/);
  const detection = JSON.parse(await user.download("JSON", "analysis", "volatility-detection.json"));
  expect(detection.criticalValues).toEqual(expected.tables[0].steps.map((step) => step.criticalValue));
  return user;
}

describe("in a browser with WebGPU", () => {
  const visit = useBrowser();

  test("webgpu calibrates, stops, goes on and applies, as the command line would", () =>
    calibrateStopExtendAndApply(visit, "webgpu"));

  testSameTables(visit, [
    ["tvica", "cpu", ""],
    ["cir", "cpu", "fit"],
  ]);
});

describe("in a browser with no GPU, and WebGPU turned off", () => {
  const visit = useBrowser({ hardware: false, withoutWebGpu: true });

  test.each([
    ["auto", "cpu"],
    ["webgl", "webgl"],
  ])("%s does all that on %s, and gpu.js is fetched for webgl alone", async (engine, used) => {
    const { served } = await calibrateStopExtendAndApply(visit, engine, used);
    const fetchedGpuJs = [...served].some((name) =>
      readFileSync(join(BUILT, name), "utf8").includes("addNativeFunction"),
    );
    expect(fetchedGpuJs).toBe(used === "webgl");
  });

  test("asking for webgpu says what is missing, and the draws in hand stay", async () => {
    const user = await visit("calibrate?model=volatility&replications=10000");
    await user.calibrate();
    await user.see("#run .status", /^10,000 replications/);
    await user.page.select('[name="engine"]', "webgpu");
    await user.calibrate();
    await user.see("#run [role=alert]", /no WebGPU/);
    await user.press("More replications");
    await user.see("#run .status", /^20,000 replications.*cpu engine/);
  });
});

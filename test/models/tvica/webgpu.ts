import { expect } from "vitest";
import { simulate } from "../../support/engines.js";
import { expectEnginesAgree, rowsOf } from "./checks.js";
import { mean } from "./series.js";

export function expectSameDraws(onGpu, onCpu) {
  expectEnginesAgree(onGpu, onCpu);
  const expected = rowsOf(onCpu);
  expect(mean(rowsOf(onGpu).map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(0.05);
}

/** The device has the default limits, so the browser refuses a kernel that passes them. */
export async function expectCpuDraws(options, replications) {
  const model = { name: "tvica", ...options };
  expectSameDraws(await simulate(model, replications, { engine: "webgpu" }), await simulate(model, replications));
}

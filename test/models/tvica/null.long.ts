import { expect, test } from "vitest";
import { simulate } from "../../support/engines.js";
import { differenceFrom, expectEnginesAgree, expectReferenceMoments, expectReferenceTables } from "./checks.js";

test("the default calibration agrees with the reference", async () => {
  const simulation = await simulate({ name: "tvica" }, 5000);
  expectReferenceMoments(simulation);
  expectReferenceTables(simulation);
});

test.for([{}, { dimension: 3 }, { nig: [0.7, 0.1] }, { nig: [1.5, 0.75] }, { m0: 400, steps: 1 }])(
  "screening stays near the exhaustive scan with %j",
  (options) => {
    const difference = differenceFrom({ scan: "exhaustive" }, options, 500);
    console.info("screened against exhaustive", options, difference);
    expect(difference.meanSize).toBeLessThan(0.05);
    expect(difference.shareOverHalf).toBeLessThan(0.02);
  },
);

test("the default statistic is biased by under 0.05 against exhaustive fits to 1e-6 in double precision", () => {
  const difference = differenceFrom({ scan: "exhaustive", precision: "double", tolerance: 1e-6 }, {}, 500);
  console.info("default against exact", difference);
  expect(Math.abs(difference.bias)).toBeLessThan(0.05);
});

test.each([
  [3, 2000],
  [10, 200],
])("on WebGPU, %i series and %i replications agree with the reference and the CPU", async (dimension, replications) => {
  const model = { name: "tvica", dimension };
  const onGpu = await simulate(model, replications, { engine: "webgpu" });
  expectReferenceMoments(onGpu);
  if (replications >= 2000) expectReferenceTables(onGpu);
  console.info("webgpu against cpu", model, expectEnginesAgree(onGpu, await simulate(model, replications)));
});

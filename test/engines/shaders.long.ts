import { expect, test } from "vitest";
import { modelNamed } from "../../src/models/index.js";
import { shareAgreeing, simulate } from "../support/engines.js";

import { EXTREMES } from "./extremes.js";

test.each(EXTREMES)(
  "%# $name runs in Chrome on a device with default limits, and gives the CPU's statistics",
  async (options) => {
    const onGpu = await simulate(options, 16, { engine: "webgpu" });
    expect(onGpu.draws.total((block) => block.redoneOnCpu)).toBeLessThan(4);
    expect(
      shareAgreeing(onGpu, await simulate(options, 16), modelNamed(options.name).kernels.agrees),
    ).toBeGreaterThanOrEqual(0.99);
  },
);

import { afterAll, describe, expect, test } from "vitest";
import { openInBrowser } from "../../../harness/backend.js";
import { measureSpeed } from "../../../src/apps/doctor/speed.js";
import { Simulation } from "../../../src/calibration/simulation.js";
import { Engine } from "../../../src/engines/engine.js";
import { MODELS } from "../../../src/models/index.js";
import { shareAgreeing, simulate } from "../../support/engines.js";
import { findFirefox, openInFirefox } from "../../support/firefox.js";
import { hypothesisFor } from "../../support/hypothesis.js";

const TURNS = 2;
const TURN_SECONDS = 6;

if (!findFirefox()) console.warn("Skipped: no Firefox is on the PATH, or named in CRITVAL_FIREFOX.");

describe.runIf(findFirefox())("Firefox's WebGPU", () => {
  const firefox = new Engine({}, openInFirefox);
  const chromium = new Engine({}, () => openInBrowser("webgpu"));
  afterAll(() => Promise.all([firefox.close(), chromium.close()]));

  test.each(MODELS.map((model) => [model.name, model]))("calibrates %s as the CPU does", async (name, model) => {
    const replications = model.defaults.blockSize;
    const simulation = new Simulation(hypothesisFor({ name }));
    await simulation.extendTo(replications, firefox);
    expect(simulation.table([model.defaults.rule]).simulation).toMatchObject({ engine: "webgpu", replications });
    expect(simulation.draws.total((block) => block.redoneOnCpu)).toBeLessThan(0.05 * replications);
    const onCpu = await simulate({ name }, replications);
    expect(shareAgreeing(simulation, onCpu, model.kernels.agrees)).toBeGreaterThanOrEqual(0.95);

    // The rates are a benchmark, and decide nothing.
    const rates = new Map([firefox, chromium].map((engine) => [engine, []]));
    for (let turn = 0; turn < TURNS; turn++) {
      for (const [engine, found] of rates) {
        found.push((await measureSpeed(engine, model, TURN_SECONDS)).replicationsPerSecond.toPrecision(3));
      }
    }
    for (const [engine, found] of rates) {
      console.log(
        `${name} in ${engine === firefox ? "Firefox" : "Chromium"} on ${engine.info.device}: ${found.join(", ")} a second`,
      );
    }
  });
});

import { join } from "node:path";
import { test } from "vitest";
import { SAMPLES, sampleCsv } from "../../../src/data/samples.js";
import { runJson } from "../../support/cli.js";
import { expectSameFittedTable, expectSameTable } from "./expect-close.js";

/** Ladders that a software adapter gets through quickly. */
const SMALL = {
  tvica: { dimension: 2, lengths: "30,40,50", replications: 50 },
  cir: { lengths: "20,30,40,50", replications: 250 },
  linear: { lags: 1, lengths: "20,30,40,50", replications: 500 },
};

function twoColumnsOf(sample) {
  return sampleCsv(sample).replace(/.+/g, (line) => line.split(",").slice(0, 3).join());
}

export function onCommandLine(model, options) {
  return runJson(["calibrate", model, ...Object.entries(options).flatMap(([key, value]) => [`--${key}`, value])]);
}

/** Each case is a model, an engine and where the null comes from. */
export function testSameTables(visit, cases) {
  test.each(cases)("the table of %s on %s, with the null %j, is the command line's", async (model, engine, source) => {
    const options = { ...SMALL[model], engine };
    const user = await visit(`calibrate?${new URLSearchParams({ model, ...options, source })}`);
    if (source) await user.drop("data.csv", twoColumnsOf(SAMPLES[model]));
    await user.calibrate();
    await user.see("#run .status", new RegExp(`^${options.replications} replications`));
    const fit = source && {
      fit: join(user.folder, "data.csv"),
      null: source === "fit" ? "model" : source,
    };
    const expected = await onCommandLine(model, { ...options, ...fit });
    (source ? expectSameFittedTable : expectSameTable)(await user.downloadTable(model), expected);
  });
}

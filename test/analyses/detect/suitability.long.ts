import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { calibrate, detect, readSeries } from "../../../src/index.js";
import { PathSampler } from "../../../src/models/cir/path.js";
import { stepLawOf } from "../../../src/models/cir/settings.js";
import { sampleSources } from "../../../src/models/tvica/sources.js";
import { drawInnovations } from "../../../src/studies/false-alarms/series.js";
import { realDataPath, realDataTest } from "../../support/real-data.js";

const KEY = keyFromSeed("own null");
const tables = new Map();

/** Of the default table, the check reads the statistics' moments, which these replications give to 3% of their spread. */
function defaultTable(model) {
  if (!tables.has(model))
    tables.set(model, calibrate({ model, engine: "cpu", ...(model === "tvica" && { replications: 1000 }) }));
  return tables.get(model);
}

async function warns(model, options) {
  const { warnings } = await detect({ table: await defaultTable(model), ...options });
  return warnings.some((warning) => /does not suit the tails/.test(warning));
}

const OWN_NULL = {
  cir(index, settings) {
    const rates = new Float64Array(1422);
    new PathSampler(stepLawOf(settings, settings.dt), KEY).fill(rates, index, settings.r0);
    return { series: { values: [rates] }, units: "decimal" };
  },
  tvica: (index) => ({ series: { values: sampleSources(new Array(10).fill([1.5, 0]), 635, KEY, index) } }),
  volatility: (index) => ({ series: { values: drawInnovations("normal", 1, 500, KEY, index) } }),
  linear: (index) => ({ series: { values: drawInnovations("normal", 1, 710, KEY, index) } }),
};

test.each([
  ["cir", 200],
  ["tvica", 100],
  ["volatility", 200],
  ["linear", 200],
])("the default %s table gets the warning on under a tenth of %i series from its own null", async (model, count) => {
  const settings = (await defaultTable(model)).model;
  let warned = 0;
  for (let index = 0; index < count; index++) warned += Number(await warns(model, OWN_NULL[model](index, settings)));
  console.info(model, `${warned} of ${count}`);
  expect(warned / count).toBeLessThan(0.1);
});

for (const [model, file, at] of [
  ["cir", "DTB3.csv", "2007-06-29"],
  ["tvica", "dow10.csv", "2010-07-30"],
]) {
  realDataTest(`the default ${model} table gets the warning on ${file} at ${at}`, async () => {
    expect(await warns(model, { series: readSeries(readFileSync(realDataPath(file))), at })).toBe(true);
  });
}

import { expect, test } from "vitest";
import { calibrate, verify } from "../../../src/index.js";
import { MODELS } from "../../../src/models/index.js";
import { scaled } from "./scaled.js";

const CPU = { engine: "cpu" } as const;

/** What verify makes of a table and of the same lowered by 20%. They go as one grid, to share their fresh draws. */
async function asCalibratedAndLowered(options) {
  const table = await calibrate({ ...options, ...CPU });
  const both = { ...table, tables: [...table.tables, ...scaled(table, 0.8).tables] };
  const { tables } = await verify({ table: both, ...CPU });
  expect(tables.map(({ passed }) => passed)).toEqual([true, false]);
  return tables;
}

function largestExcess({ steps, falseAlarmExcess }) {
  return Math.max(
    falseAlarmExcess,
    ...steps.filter(({ verdict }) => verdict !== "skipped").map(({ excess }) => excess),
  );
}

test.each(MODELS)("the default table of $name passes, and fails when lowered by 20%", async ({ name }) => {
  const [sound, lowered] = (await asCalibratedAndLowered({ model: name })).map(largestExcess);
  console.log(`${name}: the largest excess is ${sound.toFixed(1)} as calibrated, and ${lowered.toFixed(1)} lowered`);
});

test.each([
  { model: { name: "volatility", steps: 6 }, replications: 20_000, rho: 0.2 },
  { model: { name: "cir", steps: 2 }, replications: 2000, rho: 0.2 },
  { model: { name: "tvica", dimension: 2, lengths: [40, 45, 50] }, replications: 1000, rho: 0.1 },
])("so does a small $model.name table under 40 seeds, with a standard normal excess", async (options) => {
  const lastExcesses = [];
  const seeds = 40;
  for (let seed = 1; seed <= seeds; seed++) {
    const [sound] = await asCalibratedAndLowered({ ...options, seed: `seed ${seed}` });
    lastExcesses.push(sound.steps.at(-1).excess);
  }
  const mean = lastExcesses.reduce((sum, excess) => sum + excess) / seeds;
  const sd = Math.sqrt(lastExcesses.reduce((sum, excess) => sum + (excess - mean) ** 2, 0) / (seeds - 1));
  console.log(`${options.model.name}: the last step's excess has mean ${mean.toFixed(2)} and SD ${sd.toFixed(2)}`);
  // Four standard errors of the mean and of the SD of so many standard normals.
  expect(Math.abs(mean)).toBeLessThan(4 / Math.sqrt(seeds));
  expect(Math.abs(sd - 1)).toBeLessThan(4 / Math.sqrt(2 * seeds));
});

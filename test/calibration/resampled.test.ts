import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { keyFromSeed } from "../../src/base/numeric/philox.js";
import { calibrate, fillShard, formatTable, readTable, verify } from "../../src/index.js";
import { neighbourMeans, withoutRegimes } from "../../src/lcp/pool.js";
import { drawInnovations, seriesOf } from "../../src/studies/false-alarms/series.js";
import { SAMPLES, writeSeries } from "../analyses/detect/samples.js";
import { runCli, runJson, scratchFolder } from "../support/cli.js";
import { reproduciblePart } from "../support/engines.js";

const RUN = { engine: "cpu", threads: 1, null: "resample", level: [0.05, 0.2] };

test("a pool takes out the regimes and leaves an outlier its size", () => {
  const values = Float64Array.from(
    { length: 200 },
    (_, t) => (t % 2 ? 1 : -1) * (t < 100 ? 1 : 5) * (t === 40 ? 10 : 1),
  );
  const [pool] = withoutRegimes([values]);
  expect([pool[0], pool[40], pool[199]]).toEqual([-1, -10, 1]);
  expect(neighbourMeans(Float64Array.from({ length: 100 }, (_, t) => t)).filter((_, t) => t % 50 === 0)).toEqual(
    Float64Array.of(13, 50),
  );
});

describe.each(["cir", "tvica", "volatility"])("a resampled table of %s", (name) => {
  const { model, series } = SAMPLES[name];
  const replications = { cir: 500, tvica: 100, volatility: 20_000 }[name];
  const options = { ...RUN, model, fit: series, replications };

  test("is version 2, holds its pool, and is verified and made again without the data", async () => {
    const table = readTable(formatTable(await calibrate(options), "json"));
    expect(table).toMatchObject({ version: 2, null: { kind: "resample" }, fittedOn: { to: series.dates.at(-1) } });
    expect(table.null.pool.map((column) => column.length)).toEqual(
      series.values.map(() => (name === "cir" ? 259 : 260)),
    );
    const again = await calibrate({ model: name, table, engine: "cpu", threads: 1 });
    expect(reproduciblePart(again)).toEqual(reproduciblePart(table));
    expect((await verify({ table, engine: "cpu", threads: 1 })).passed).toBe(true);
    const fitted = await calibrate({ ...options, null: "model" });
    expect(fitted).toMatchObject({ version: 1, null: { kind: "model" } });
    expect(fitted.simulation.statisticMean).not.toEqual(table.simulation.statisticMean);
  });

  test("comes out the same from shards, and its store takes no other pool", async () => {
    const draws = join(scratchFolder(), "draws");
    for (const shard of ["2/2", "1/2"]) await fillShard({ ...options, draws, shard });
    const stored = await calibrate({ ...options, draws });
    expect([stored.tables, stored.simulation.seconds]).toEqual([(await calibrate(options)).tables, 0]);
    expect(JSON.parse(readFileSync(join(draws, "manifest.json"), "utf8"))).toMatchObject({
      version: 2,
      null: stored.null,
    });
    await expect(calibrate({ ...options, draws, to: series.dates[250] })).rejects.toThrow(/the pool of other data/);
  });
});

test("--precision works on a pool", async () => {
  const { model, series } = SAMPLES.volatility;
  const { tables } = await calibrate({ ...RUN, level: 0.2, model, fit: series, precision: 0.03 });
  expect(Math.max(...tables[0].steps.map((step) => step.standardError / step.criticalValue))).toBeLessThan(0.03);
});

test.each([
  [{ fit: undefined }, /needs --fit FILE/],
  [{ to: SAMPLES.cir.series.dates[50] }, /a pool needs 101 rates, and the data have 51/],
  [{ r0: 0.02 }, /cannot go with --r0/],
])("calibrate refuses %j", async (options, message) => {
  await expect(calibrate({ ...RUN, model: "cir", fit: SAMPLES.cir.series, ...options })).rejects.toThrow(message);
});

test("a damaged pool is refused by name", async () => {
  const { model, series } = SAMPLES.cir;
  const table = await calibrate({ ...RUN, model, fit: series, replications: 20 });
  const withPool = (pool) => ({ ...table, null: { ...table.null, pool } });
  const [column] = table.null.pool;
  expect(() => readTable({ ...table, version: 1 })).toThrow(/needs version 2/);
  expect(() => readTable(withPool([column.slice(0, 5)]))).toThrow(/null.pool/);
  expect(() => readTable(withPool([column.map(() => 0)]))).toThrow(/mean square/);
  await expect(verify({ table: withPool([column, column]) })).rejects.toThrow(/pool has 2 columns/);
});

test("verify --data gives a table's false alarms on a file's pool, and fails it on heavy tails", async () => {
  const folder = scratchFolder();
  const table = join(folder, "table.json");
  await runJson([
    "calibrate",
    "cir",
    "--steps",
    6,
    "--level",
    0.05,
    "--replications",
    2000,
    "--threads",
    1,
    "--out",
    table,
  ]);
  const verifyOn = (law) => {
    const { columns } = seriesOf("cir", drawInnovations(law, 1, 600, keyFromSeed("verify"), 0));
    const file = writeSeries(folder, {
      dates: [...columns[0].keys()].map((day) => new Date(864e5 * day).toISOString().slice(0, 10)),
      names: ["rate"],
      values: columns,
    });
    return runCli(["verify", table, "--data", file, "--units", "decimal", "--threads", 1, "--json"]);
  };
  const normal = await verifyOn("normal");
  expect([normal.status, JSON.parse(normal.stdout).data.observations]).toEqual([0, 501]);
  const heavy = await verifyOn("t(4)");
  expect(heavy).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/does not suit these data.*--null resample/),
  });
  expect(JSON.parse(heavy.stdout).tables[0].falseAlarmInterval[0]).toBeGreaterThan(0.1);
});

test("a store serves a fit that differs from its own by rounding, and no other", async () => {
  const { model, series } = SAMPLES.cir;
  const options = { ...RUN, null: "model", model, replications: 250, draws: join(scratchFolder(), "draws") };
  const scaled = (factor) => ({ ...series, values: [series.values[0].map((rate) => rate * factor)] });
  const first = await calibrate({ ...options, fit: series });
  const again = await calibrate({ ...options, fit: scaled(1 + 1e-9) });
  expect([again.model, again.simulation.seconds]).toEqual([first.model, 0]);
  await expect(calibrate({ ...options, fit: scaled(1 + 1e-4) })).rejects.toThrow(/was made with/);
});

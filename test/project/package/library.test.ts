import { expect, test } from "vitest";
import { calibrate, detect, forecast, InputError, readSeries, risk, verify } from "../../../src/index.js";
import { samplePath } from "../../models/cir/plain.js";
import { runCli, runJson } from "../../support/cli.js";

const rates = [...samplePath({ a: 0.5, b: 0.04, sigma: 0.05, r0: 0.04 }, 99)];
const dayOf = (offset) => new Date(Date.UTC(2020, 0, 1 + offset)).toISOString().slice(0, 10);
const small = { model: { name: "cir", steps: 2 }, replications: 100 };

test.each([
  [() => calibrate({ model: "cir", replication: 100 }), /calibrate has no option "replication"; it has replications/],
  [() => calibrate({ model: "cir", series: { values: [rates] } }), /calibrate has no option "series"/],
  [() => detect({ roling: true }), /it has rolling/],
  [() => risk({ probabilities: [0.05] }), /it has probability/],
  [() => verify({ rho: 1 }), /verify has no option "rho"/],
  [() => forecast(), /forecast takes an object of options, not undefined/],
  [async () => readSeries("1\n2\n", { colums: ["a"] }), /it has columns/],
])("a misspelt or missing option is refused: %#", async (call, message) => {
  await expect(call()).rejects.toThrow(InputError);
  await expect(call()).rejects.toThrow(message);
});

test("data options given to readSeries hold for the function that takes the series, unless it overrides them", async () => {
  const table = await calibrate(small);
  const series = readSeries(`rate\n0\n${rates.join("\n")}`, { units: "decimal", nonpositive: "drop" });
  const sigmaOf = async (options) => (await detect({ table, ...options })).results[0].estimate.sigma;
  const expected = await sigmaOf({ series: { values: [rates] }, units: "decimal" });
  expect(await sigmaOf({ series })).toBe(expected);
  expect(await sigmaOf({ series, units: "percent" })).toBeCloseTo(expected / 10, 8);
});

test.each([
  { name: "cir", m0: 30, steps: 2 },
  { name: "volatility", steps: 2 },
])("a table of $name whose model leaves out the ladder takes it from its lengths", async (model) => {
  const table = await calibrate({ model, replications: 100 });
  const { lengths, steps, ...bare } = table.model;
  const series = { values: [rates] };
  expect(await detect({ table: { ...table, model: bare }, series })).toEqual(await detect({ table, series }));
});

test("detect calibrates to a precision, and says that a table makes that idle", async () => {
  const series = { values: [rates] };
  const options = { model: { name: "volatility", steps: 2 }, series, precision: 0.01, level: 0.2 };
  const { standardErrors, criticalValues } = await detect(options);
  for (const [at, error] of standardErrors.entries()) expect(error / criticalValues[at]).toBeLessThan(0.01);
  const { warnings } = await detect({ table: await calibrate(small), series, precision: 0.01 });
  expect(warnings).toContain("--precision has no effect with a table.");
});

test("a long gap in the dates is named", async () => {
  const dates = rates.map((_, row) => dayOf(row < 90 ? row : row + 400));
  const { warnings } = await detect({ ...small, series: { dates, values: [rates] } });
  expect(warnings.join()).toContain("skip 401 days, from 2020-03-30 to 2021-05-05");
});

test("a list option that is given twice keeps both values", async () => {
  const { tables } = await runJson([
    "calibrate",
    "volatility",
    "--replications",
    300,
    "--rho",
    0.2,
    "--rho",
    "0.3,0.5",
  ]);
  expect(tables.map(({ rho }) => rho)).toEqual([0.2, 0.3, 0.5]);
});

test("forecast reads the options of its first calibration", async () => {
  const args = ["forecast", "-", "--steps", 2, "--units", "decimal", "--precision", 0.001, "--replications", 100];
  const { warnings } = await runJson(args, { input: `rate\n${rates.join("\n")}\n` });
  expect(warnings.join()).toMatch(/precision/);
});

test("two outputs may not share a file", async () => {
  const { status, stderr } = await runCli(["detect", "tvica", "x.csv", "--components", "a.csv", "--out", "./a.csv"]);
  expect({ status, stderr }).toEqual({ status: 2, stderr: "critval: --components and --out both name a.csv\n" });
});

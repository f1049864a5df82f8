// Inputs that have gone wrong in other tools, from a file's text to a detection.
// Those that concern samplers and densities are tested beside these, in test/models/cir, test/models/tvica and test/analyses/risk.
import { beforeAll, describe, expect, test } from "vitest";
import { calibrate, detect, readSeries } from "../../src/index.js";
import { lines, walk, weekdays } from "./read/sample.js";

const COUNT = 260;
const dates = weekdays(COUNT);
const rates = walk(COUNT, 5, { decimals: 3 });
const [X, Y, Z] = [30, 40, 50].map((start) => walk(COUNT, start, { decimals: 6 }));
const changes = (prices) => prices.map((price, at) => Math.log(price / (prices[at - 1] ?? 1.01 * price)));

const MODELS = {
  cir: { model: { name: "cir", lengths: [40, 50, 62, 78] }, columns: { rate: rates } },
  volatility: { model: { name: "volatility", steps: 6 }, columns: { X } },
  tvica: { model: { name: "tvica", dimension: 3, lengths: [100, 130, 170] }, columns: { X, Y, Z } },
};
const NAMES = Object.keys(MODELS);
const tables = {};

beforeAll(async () => {
  for (const name of NAMES)
    tables[name] = await calibrate({ model: MODELS[name].model, replications: 250, engine: "cpu", threads: 1 });
});

function run(name, columns = MODELS[name].columns, options = {}, days = dates) {
  const values = Object.values(columns);
  const rows = values[0].map((_, at) => [days[at], ...values.map((column) => column[at])].join());
  return detect({
    table: tables[name],
    series: readSeries(lines(["date", ...Object.keys(columns)].join(), rows)),
    ...options,
  });
}

const mapped = (name, change) =>
  Object.fromEntries(Object.entries(MODELS[name].columns).map(([key, column], at) => [key, change(column, at)]));
const refusedWith = (message) => ({ name: "InputError", message: expect.stringMatching(message) });

describe.each(NAMES)("%s", (name) => {
  test.each([100, 1e-6])("the same series times %d gives the same statistics and window", async (factor) => {
    const forms = name === "cir" ? [(column) => column] : [(column) => column, changes];
    for (const form of forms) {
      const [plain] = (await run(name, mapped(name, form))).results;
      const [scaled] = (
        await run(
          name,
          mapped(name, (column) => form(column).map((value) => factor * value)),
        )
      ).results;
      expect(scaled.statistics).toEqual(plain.statistics.map((statistic) => expect.closeTo(statistic, 3)));
      expect([scaled.accepted, scaled.since]).toEqual([plain.accepted, plain.since]);
    }
  });

  test("30 days of standing still give finite figures, and a warning with the dates", async () => {
    const { results, warnings } = await run(
      name,
      mapped(name, (column, at) => (at > 0 ? column : column.toSpliced(210, 30, ...Array(30).fill(column[209])))),
    );
    const figures = [...results[0].statistics, ...Object.values(results[0].estimate).flat(2)];
    expect(figures.filter((figure) => typeof figure === "number" && !Number.isFinite(figure))).toEqual([]);
    expect(results[0].statistics).toHaveLength(tables[name].tables[0].steps.length);
    expect(warnings).toContainEqual(
      expect.stringContaining(`stands still from ${dates[name === "cir" ? 209 : 210]} to ${dates[239]}`),
    );
  });

  test("a constant column is refused by name", async () => {
    const constant = mapped(name, (column, at) => (at > 0 ? column : column.map(() => 2.5)));
    await expect(run(name, constant)).rejects.toMatchObject(refusedWith(/"(X|rate)" is constant/));
  });

  test("too few observations are refused with the number needed, which is then enough", async () => {
    const first = (count) => mapped(name, (column) => column.slice(0, count + (name === "cir" ? 0 : 1)));
    const { message } = await run(name, first(4)).catch((error) => error);
    expect(message).toMatch(/needs \d+ (rates|returns), and the data have 4$/);
    const needed = Number(/\d+/.exec(message)[0]);
    await expect(run(name, first(needed - 1))).rejects.toMatchObject(refusedWith(`have ${needed - 1}`));
    expect((await run(name, first(needed))).results[0].statistics).toHaveLength(1);
  });
});

test("a column that is a copy or a sum of others is refused, naming them", async () => {
  await expect(run("tvica", { X, Y, copy: X })).rejects.toMatchObject(refusedWith(/(?=.*"copy")(?=.*"X")/));
  const [x, y] = [changes(X), changes(Y)];
  const sum = x.map((value, at) => value + y[at]);
  await expect(run("tvica", { x, y, sum })).rejects.toMatchObject(refusedWith(/(?=.*"sum")(?=.*"x")(?=.*"y")/));
});

test("zero and negative rates are refused with the first date, their count and both cures, which work", async () => {
  const rate = rates.with(100, 0).with(120, -0.02);
  const message = `2 zero or negative rates, the first on ${dates[100]}.*--nonpositive drop.*--shift above 0.02`;
  await expect(run("cir", { rate })).rejects.toMatchObject(refusedWith(message));
  expect((await run("cir", { rate }, { nonpositive: "drop" })).data.observations).toBe(COUNT - 2);
  expect((await run("cir", { rate }, { shift: 0.03 })).data.observations).toBe(COUNT);
});

test.each([0, -37.63])("a price of %d is refused with its date and column", async (price) => {
  await expect(run("tvica", { X, Y: Y.with(77, price), Z })).rejects.toMatchObject(
    refusedWith(`"Y" is ${price} on ${dates[77]}`),
  );
});

test("a fit that ends on a bound says so", async () => {
  // No CIR process is negatively correlated from one day to the next.
  const zigzag = rates.map((rate, at) => (5 + (at % 2) + rate / 100).toFixed(4));
  const [{ estimate }] = (await run("cir", { rate: zigzag })).results;
  expect(estimate).toMatchObject({ onBound: true, converged: expect.any(Boolean) });
});

describe.each([
  ["weekly", 52, (at) => Date.UTC(2000, 0, 7 + 7 * at)],
  ["monthly", 12, (at) => Date.UTC(2000, at + 1, 0)],
])("%s rates", (frequency, perYear, dayOf) => {
  const days = rates.map((_, at) => new Date(dayOf(at)).toISOString().slice(0, 10));

  test("set dt, and say so", async () => {
    const options = { table: undefined, model: MODELS.cir.model, replications: 250, engine: "cpu", threads: 1 };
    const { model, notes } = await run("cir", undefined, options, days);
    expect(model.dt).toBe(1 / perYear);
    expect(notes).toContain(`The dates are ${frequency}, so dt = 1/${perYear}.`);
  });

  test("refuse a table for daily ones", async () => {
    await expect(run("cir", undefined, {}, days)).rejects.toMatchObject(refusedWith(`1/250.*1/${perYear}`));
  });
});

test("a table for another model or dimension is refused, naming the difference", async () => {
  await expect(run("cir", undefined, { model: "volatility" })).rejects.toMatchObject(
    refusedWith(/(?=.*cir)(?=.*volatility)/),
  );
  await expect(run("tvica", { X, Y })).rejects.toMatchObject(refusedWith(/(?=.*\b3\b)(?=.*\b2\b)/));
});

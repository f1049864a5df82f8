import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { calibrate, detect, InputError } from "../../../src/index.js";
import { combineColumns } from "../../../src/models/tvica/ica.js";
import { tvica } from "../../../src/models/tvica/index.js";
import { sampleSources } from "../../../src/models/tvica/sources.js";
import { runJson, scratchFolder } from "../../support/cli.js";
import { tvicaSettings } from "../../support/hypothesis.js";
import { KEY, mixingMatrix, observationsOf, returns, statisticsOn } from "./series.js";

const names = ["A", "B", "C"];
const table = await calibrate({
  model: { name: "tvica", dimension: 3 },
  level: 0.01,
  replications: 500,
  engine: "cpu",
});

function datesOf(length) {
  return Array.from({ length }, (_, day) => new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10));
}

function pricesOf(columns) {
  return columns.map((column) => {
    let price = 100;
    return [price, ...column.map((value) => (price *= Math.exp(value)))];
  });
}

function detectIn(values, options = {}) {
  return detect({ table, series: { names, dates: datesOf(values[0].length), values }, ...options });
}

describe("the statistics stay as they were", () => {
  const columns = returns(6, 635);
  const expected = statisticsOn(columns);
  test.each([
    ["under mixing", combineColumns(mixingMatrix(6, 100), columns)],
    ["times 100", columns.map((column) => column.map((value) => 100 * value))],
    ["times 1e-6", columns.map((column) => column.map((value) => 1e-6 * value))],
    ["with a unit for each column", columns.map((column, i) => column.map((value) => (-1e40) ** (i - 3) * value))],
    ["in another order", [3, 0, 5, 1, 4, 2].map((index) => columns[index])],
  ])("%s", (_, changed) => {
    expect(statisticsOn(changed)).toEqual(expected.map((statistic) => expect.closeTo(statistic, 6)));
  });
});

test("a change of mixing ends the window after it", async () => {
  const [calm, other] = [
    returns(3, 700),
    combineColumns(
      [
        [3, 0, 0],
        [2, 1, 0],
        [0, -2, 1],
      ],
      returns(3, 700, 1),
    ),
  ];
  const changed = calm.map((column, i) => column.map((value, t) => (t < 700 - 350 ? other[i][t] : value)));
  expect((await detectIn(pricesOf(calm))).results[0].length).toBe(610);
  expect((await detectIn(pricesOf(changed))).results[0]).toMatchObject({ accepted: 2, length: 313 });
});

describe("bad data are refused by name", () => {
  const [a, b, c] = pricesOf(returns(3, 300));
  const [x, y] = returns(3, 300);
  test.each([
    ["a constant price", [a, b.map(() => 7), c], {}, /"?B"?.*(constant|never)/],
    ["a constant return", [x, y, x.map(() => 0.01)], { values: "returns" }, /"C".*(constant|never)/],
    ["a copy", [a, b, a.map((value) => 3 * value)], {}, /"C" is collinear: it is a copy or multiple of "?A/],
    ["a sum of prices", [a, b, a.map((value, t) => value + b[t])], {}, /"C" is collinear.*A.*B/],
    ["a sum of returns", [x, y, x.map((value, t) => value + y[t])], { values: "returns" }, /"C" is collinear.*A.*B/],
    [
      "a copy of late",
      [a, b, c.map((value, t) => (t < 50 ? value : a[t]))],
      {},
      /"C" is collinear.* from 2020-04-11 to/,
    ],
    ["a price of zero", [a, b.with(40, 0), c], { values: "prices" }, /B.*2020-02-10|2020-02-10.*B/],
    ["too short a history", [a, b, c].map((column) => column.slice(0, 275)), {}, /needs 275 returns.*have 274/],
  ])("%s", async (_, values, options, message) => {
    const error = await detectIn(values, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test("a table for another dimension", async () => {
    await expect(detect({ table, series: { values: [a, b] } })).rejects.toThrow(/dimension 3, but the data have 2/);
  });
});

test("a price that stands still for 30 days gives finite statistics, and a warning with its dates", async () => {
  const columns = returns(3, 700);
  columns[1].fill(0, 430, 460);
  const { results, warnings } = await detectIn(pricesOf(columns));
  expect(results[0].statistics.filter(Number.isFinite)).toHaveLength(5);
  expect(warnings.join()).toContain(datesOf(701)[460]);
});

test("columns that coincide over an older part give finite statistics, and a warning", async () => {
  const columns = returns(3, 300);
  columns[2].set(columns[0].subarray(0, 70));
  const { results, warnings } = await detectIn(columns, { values: "returns" });
  expect(results[0].statistics.filter(Number.isFinite)).toHaveLength(1);
  expect(warnings.join()).toMatch(/collinear over a short stretch/);
});

test("the fitted null has the data's mixing matrix and shapes", () => {
  const nig = [
    [0.8, 0],
    [1.5, 0.5],
  ];
  const mixing = [
    [3, 0.5],
    [1, -1],
  ];
  const columns = combineColumns(mixing, sampleSources(nig, 19_000, KEY, 0));
  const { fitted, warnings } = tvica.fitNull(observationsOf(columns), { lengths: [19_000, 20_000] });
  expect(warnings).toEqual([]);
  // The second component's sign is turned, to make its largest loading positive.
  const expected = [3, -0.5, 1, 1, 0.8, 0, 1.5, -0.5];
  // Five standard errors of the least certain of them, the second alpha, at about 7 / √n.
  [...fitted.mixing.flat(), ...fitted.nig.flat()].forEach((value, index) => {
    expect(Math.abs(value - expected[index])).toBeLessThan(35 / Math.sqrt(19_000));
  });
});

test("a component that looks normal has its alpha capped, with a warning", () => {
  const even = Float64Array.from({ length: 200 }, (_, t) => ((t * 0.618034) % 1) - 0.5);
  const { fitted, warnings } = tvica.fitNull(observationsOf([even, returns(2, 200)[0]]), {});
  expect(warnings.join()).toMatch(/ended on a bound/);
  expect(tvicaSettings(fitted).dimension).toBe(2);
});

test("the command fits a null, and writes the window's components", async () => {
  const folder = scratchFolder();
  const columns = returns(3, 300);
  const prices = pricesOf(columns);
  const lines = datesOf(301).map((date, t) => [date, ...prices.map((column) => column[t])]);
  writeFileSync(join(folder, "prices.csv"), [["date", ...names], ...lines].join("\n"));
  const calibration = ["calibrate", "tvica", "--fit", "prices.csv", "--replications", 100, "--engine", "cpu"];
  const { model } = await runJson([...calibration, "--out", "table.json"], { cwd: folder });
  expect([model.dimension, model.nig.length, model.mixing.length]).toEqual([3, 3, 3]);

  const detection = ["detect", "tvica", "prices.csv", "--table", "table.json", "--components", "components.csv"];
  const [{ length, estimate }] = (await runJson(detection, { cwd: folder })).results;
  const written = readFileSync(join(folder, "components.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  const expected = combineColumns(
    estimate.unmixing,
    columns.map((column) => column.subarray(-length)),
  );
  expect(written.map((line) => line.split(",").slice(1, 4).map(Number))).toEqual(
    Array.from({ length }, (_, t) => expected.map((component) => expect.closeTo(component[t], 9))),
  );
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { detectionSchema } from "../../../src/analyses/detect/detection.js";
import { tracePanel } from "../../../src/analyses/detect/panels.js";
import { detect } from "../../../src/index.js";
import { runJson, scratchFolder } from "../../support/cli.js";
import { asRolled, CHANGE, DAYS, SAMPLES, tableFor, withOtherFuture, writeSeries, writeTable } from "./samples.js";

describe.each(["cir", "tvica", "volatility"])("rolling %s", (name) => {
  const { model, series } = SAMPLES[name];
  const roll = async (options = {}) =>
    detect({ table: await tableFor(name), series, rolling: true, threads: 1, ...options });

  test("at every date it gives what a detection at that date gives, up to the first rejection", async () => {
    const { results, criticalValues } = await roll();
    const table = await tableFor(name);
    expect(results.map(({ date }) => date)).toEqual(series.dates.slice(-results.length));
    for (const result of results) {
      const [single] = (await detect({ table, series, at: result.date })).results;
      expect(result).toEqual(asRolled(single));
      const above = result.statistics.map((statistic, k) => statistic > criticalValues[k]);
      expect(above.indexOf(true)).toBe(result.endedBy === "rejection" ? result.accepted : -1);
    }
    expect(new Set(results.map(({ endedBy }) => endedBy))).toEqual(new Set(["history", "ladder", "rejection"]));
  });

  test("it starts at the first date that has the history for a step", async () => {
    const { results } = await roll();
    const dayBefore = series.dates[DAYS - results.length - 1];
    await expect(detect({ table: await tableFor(name), series, at: dayBefore })).rejects.toThrow(/first step needs/);
  });

  test("the window shrinks after the change", async () => {
    const { results, lengths } = await roll();
    const longestBetween = (from, to) => Math.max(...results.slice(from - DAYS, to - DAYS).map(({ length }) => length));
    expect(longestBetween(CHANGE - 20, CHANGE)).toBe(lengths.at(-1));
    expect(longestBetween(CHANGE + 25, CHANGE + 35)).toBeLessThan(lengths.at(-2));
  });

  test("later data change nothing, even when it calibrates for itself", async () => {
    const options = { table: undefined, model, replications: 100, engine: "cpu" };
    const last = 180;
    const [one, other] = [await roll(options), await roll({ ...options, series: withOtherFuture(series, last) })];
    const kept = one.results.length - (DAYS - 1 - last);
    expect(other.criticalValues).toEqual(one.criticalValues);
    expect(other.results.slice(0, kept)).toEqual(one.results.slice(0, kept));
    expect(other.results[kept]).not.toEqual(one.results[kept]);
    expect(one.notes.join()).toMatch(/default null/);
  });

  test("with --null resample, each table is made of its own past, and later data change nothing", async () => {
    const options = { table: undefined, model, null: "resample", refit: 60, replications: 100, engine: "cpu" };
    const last = 185;
    const [one, other] = [await roll(options), await roll({ ...options, series: withOtherFuture(series, last) })];
    const upToLast = (entries, key) => entries.filter((entry) => entry[key] <= series.dates[last]);
    expect(upToLast(other.results, "date")).toEqual(upToLast(one.results, "date"));
    expect(upToLast(other.calibrations, "from")).toEqual(upToLast(one.calibrations, "from"));
    expect(other.calibrations.at(-1)).not.toEqual(one.calibrations.at(-1));

    const [first, ...later] = one.calibrations;
    expect([first.from, first.null.kind]).toEqual([one.results[0].date, "model"]);
    for (const { from, fittedOn, criticalValues, null: kind } of later) {
      const at = one.results.findIndex(({ date }) => date === from);
      const single = await detect({ series, model, at: from, replications: 100, engine: "cpu", threads: 1 });
      expect([at % 60, kind.kind, fittedOn.to]).toEqual([0, "resample", from]);
      expect(criticalValues).toEqual(single.criticalValues);
      expect(one.results[at].accepted).toBe(single.results[0].accepted);
    }
  });

  test("the command gives the same on three threads, as JSON, CSV and a plot", async () => {
    const folder = scratchFolder();
    const [csv, svg] = [join(folder, "out.csv"), join(folder, "out.svg")];
    const inputs = [writeSeries(folder, series), "--table", await writeTable(folder, name)];
    const json = await runJson(["detect", name, ...inputs, "--rolling", "--threads=3", "--out", csv, "--plot", svg]);
    const { results } = await roll();
    expect(detectionSchema.parse(json).results).toEqual(results);
    const parsing = { header: true, skipEmptyLines: true };
    const rows = Papa.parse<Record<string, string>>(readFileSync(csv, "utf8"), parsing).data;
    expect(rows.map((row) => [row.date, +row.length, row.since, +row.statistic_1])).toEqual(
      results.map(({ date, length, since, statistics }) => [date, length, since, statistics[0]]),
    );
    const plot = readFileSync(svg, "utf8");
    expect(plot).toContain("window length");
    expect(plot).toContain({ cir: "sigma", tvica: "typical scale", volatility: ">volatility, a day<" }[name]);
    expect(plot).not.toContain("NaN");
  });
});

test("progress counts the dates, and a signal stops the run", async () => {
  const options = { table: await tableFor("cir"), series: SAMPLES.cir.series, rolling: true, threads: 2 };
  const seen = [];
  const { results } = await detect({ ...options, onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toMatchObject({ unit: "dates", done: results.length, total: results.length });
  const stop = new AbortController();
  const stopped = detect({ ...options, signal: stop.signal, onProgress: () => stop.abort(new Error("enough")) });
  await expect(stopped).rejects.toThrow("enough");
});

test("a warning that many dates raise is given once, with those dates", async () => {
  const { series } = SAMPLES.cir;
  const rounded = series.values[0].map((rate, day) =>
    day < 100 ? 5 + 0.25 * Number(day > 5) : Math.round(4 * rate) / 4,
  );
  const options = { table: await tableFor("cir"), series: { ...series, values: [rounded] }, rolling: true, threads: 1 };
  const { warnings } = await detect(options);
  expect(warnings.filter((warning) => /rounding/.test(warning))).toEqual([
    expect.stringMatching(/^At \d+ dates from /),
  ]);
});

test("the rolling plot marks the estimates that its axis leaves out", () => {
  const y = Array.from({ length: 200 }, (_, at) => (at === 50 ? 1e6 : Math.sin(at)));
  const { y: axis, marks } = tracePanel("a", [{ type: "line", x: [...y.keys()], y }]);
  expect(axis.domain[1]).toBeLessThan(2);
  expect(marks[1].y.flatMap((height, at) => (height === null ? [] : at))).toEqual([50]);
});

import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { inspectionSchema } from "../../../src/data/read/inspection.js";
import { calibrate, detect, readSeries } from "../../../src/index.js";
import { runCli, runJson, scratchFolder } from "../../support/cli.js";
import { dialect, written } from "./dialects.js";
import { lines, walk, weekdays } from "./sample.js";

const prices = { dates: weekdays(300), names: ["DAX"], values: [walk(300, 12_000)] };
const plain = lines(
  "date,DAX",
  prices.dates.map((date, at) => `${date},${prices.values[0][at]}`),
);
const forms = fc.sample(fc.noBias(dialect), { numRuns: 40, seed: 2 });
const table = await calibrate({ model: { name: "volatility" }, replications: 2000, engine: "cpu", threads: 1 });
const expected = (await detect({ table, series: prices })).results;

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return cwd;
}

test("the same numbers give the same detection in 40 dialects", async () => {
  for (const form of forms) {
    expect((await detect({ table, series: readSeries(written(prices, form)) })).results).toEqual(expected);
  }
});

test.each([
  ["Pacific/Kiritimati", "de_DE.UTF-8", { encoding: "xlsx" }],
  ["America/Sao_Paulo", "tr_TR.UTF-8", { encoding: "utf16", dates: "{D}-{MMM}-{YY}", decimal: "," }],
  ["Pacific/Pago_Pago", "ar_EG.UTF-8", { encoding: "windows", dates: "{YYYY}-{MM}-{DD}T23:00:00Z" }],
])("and from standard input in %s, with the locale %s", async (TZ, LC_ALL, form) => {
  const cwd = folderWith({ "table.json": JSON.stringify(table) });
  const input = written(prices, { ...forms[0], ...form });
  const { results } = await runJson(["detect", "volatility", "-", "--table", "table.json"], {
    cwd,
    input,
    env: { TZ, LC_ALL },
  });
  expect(results).toEqual(expected);
});

test("inspect joins files, and prints what its schema says", async () => {
  const cwd = folderWith({ "a.csv": plain, "b.txt": "Datum;Zins\n16.12.2019;0,5\n13.12.2019;0,25\n" });
  const inspection = await runJson(["inspect", "a.csv", "b.txt", "--from", "2019-12-12"], { cwd });
  expect(inspectionSchema.parse(inspection)).toMatchObject({
    columns: ["DAX", "Zins"],
    observations: 2,
    from: "2019-12-13",
    to: "2019-12-16",
    first: [prices.values[0][9], 0.25],
    last: [prices.values[0][10], 0.5],
    dropped: 290,
  });
});

test("names stay text in everything that inspect writes", async () => {
  const cwd = folderWith({ "a.csv": "date,=1+1,<b>*x*</b>,\\input{x},\x1b[31mred\n2020-01-02,1.5,2.5,3.5,4.5\n" });
  const { stdout } = await runCli(["inspect", "a.csv", "--out", "o.csv", "--out", "o.md", "--out", "o.tex"], { cwd });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  expect(stdout).toContain("[31mred");
  expect(stdout).not.toContain("\x1b");
  expect(read("o.csv")).toMatch(/^"?'=1\+1/m);
  expect(read("o.md")).not.toMatch(/<b>|[^\\]\*x/);
  expect(read("o.tex")).not.toContain("\\input{x}");
});

test.each([
  [["none.csv"], /cannot read none.csv: there is no such file/],
  [["."], /it is a folder/],
  [["huge.csv"], /limit of 250 MB/],
  [["-"], /standard input: the file is empty/],
  [["a.csv", "--date-order", "ydm"], /--date-order must be one of/],
])("inspect %j is refused on one line", async (args, message) => {
  const cwd = folderWith({ "a.csv": plain, "huge.csv": "" });
  truncateSync(join(cwd, "huge.csv"), 251e6);
  const { status, stdout, stderr } = await runCli(["inspect", ...args], { cwd });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(message)]);
});

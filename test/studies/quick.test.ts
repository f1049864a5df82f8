import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { STUDIES } from "../../src/studies/index.js";
import { writeSeries } from "../analyses/detect/samples.js";
import { runCli, scratchFolder } from "../support/cli.js";
import { study, weekdaysBetween } from "./support.js";

test("tvica-demo: time-varying ICA has under half of static ICA's error", async () => {
  const { rows, plots } = await study("tvica-demo", "--quick");
  const [staticAll, staticAfter, varyingAll, varyingAfter] = rows("errors").map((row) => row["our mean"]);
  expect(varyingAll).toBeLessThan(staticAll / 2);
  expect(varyingAfter).toBeLessThan(staticAfter / 2);
  expect(plots).toEqual(["tvica-demo-errors.svg"]);
});

test("the help lists every study, and --no-plots writes nothing", async () => {
  const { stdout } = await runCli(["study", "--help"]);
  for (const { name } of STUDIES) expect(stdout).toContain(`\n  ${name}`);
  const cwd = scratchFolder();
  const text = await runCli(["study", "tvica-demo", "--quick", "--no-plots"], { cwd });
  expect(text.stdout).toMatch(/published +our mean.*0\.886/s);
  expect(readdirSync(cwd)).toEqual([]);
});

test.each([
  [["nothing"], /must be one of tvica-demo, /],
  [["cir-bills"], /needs a file with .*fred\.stlouisfed\.org/],
  [["tvica-demo", "data.csv"], /takes no file/],
  [["tvica-demo", "--units=percent"], /--units is about a data file/],
  [["tvica-demo", "--plots=data.csv"], /--plots data.csv cannot be made a folder/],
  [["cir-bills", "data.csv"], /needs daily data from 1998-01-02 to 2009-05-13, and these run from 2005-01-03/],
  [["tvica-stocks", "data.csv"], /needs ten stocks, and the data have 1/],
])("study %j is refused in one line", async (args, message) => {
  const cwd = scratchFolder();
  const dates = weekdaysBetween("2005-01-03", "2010-12-31");
  writeSeries(cwd, { dates, names: ["price"], values: [dates.map((_, day) => 2 + Math.sin(day))] });
  const { status, stderr } = await runCli(["study", ...args], { cwd });
  expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringMatching(message)]]);
});

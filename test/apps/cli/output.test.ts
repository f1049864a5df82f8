import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatTable, plotTable, readTable } from "../../../src/calibration/table/index.js";
import { CLI, runCli, scratchFolder } from "../../support/cli.js";

const RUN = ["calibrate", "volatility", "--steps", "3", "--replications", "5000", "--engine", "cpu"];

test("one run writes every format, as the library renders it", async () => {
  const cwd = scratchFolder();
  const files = ["json", "csv", "md", "tex"].flatMap((format) => ["--out", `t.${format}`]);
  const { stdout } = await runCli([...RUN, ...files, "--plot", "t.svg"], { cwd });
  const written = (format) => readFileSync(join(cwd, `t.${format}`), "utf8");
  const table = readTable(written("json"));
  expect(stdout).toBe(formatTable(table));
  for (const format of ["csv", "md", "tex"])
    expect(written(format)).toBe(formatTable(table, format, { label: "tab:t" }));
  expect(written("svg")).toBe(await plotTable(table));
});

test("outputs may go into the folders that --draws makes", async () => {
  const cwd = scratchFolder();
  const outputs = ["--out", "run/t.json", "--out", "run/draws/t.csv"];
  expect(await runCli([...RUN, "--draws", "run/draws", ...outputs], { cwd })).toMatchObject({ status: 0 });
  expect(readdirSync(join(cwd, "run")).sort()).toEqual(["draws", "t.json"]);
  expect(readdirSync(join(cwd, "run", "draws"))).toContain("t.csv");
});

test.each([
  [["--out", "t.xlsx"], "must name a file that ends in .json, .csv"],
  [["--plot", "t.jpg"], "must name a file that ends in .svg, .png or .pdf"],
  [["--plot", "t.png", "--plot-size", "big"], "must be a size such as"],
  [["--plot-size", "16cm"], "needs --plot"],
  [["--label", "tab:a"], "needs --out FILE.tex"],
  [["--out", "missing/t.json"], "there is no folder missing"],
  [["--draws", "runs", "--out", "run/t.json"], "there is no folder run"],
  [["--out", "."], "is a folder"],
  [["--fit", "data.csv", "--out", "./data.csv"], "would overwrite an input"],
  [["--draws", ".", "--out", "manifest.json"], "is the manifest of --draws"],
])("%j is refused before anything is simulated", async (more, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "data.csv"), "mine");
  const { status, stdout, stderr } = await runCli([...RUN, ...more], { cwd });
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  expect(readdirSync(cwd)).toEqual(["data.csv"]);
});

describe.skipIf(process.platform === "win32")("an existing file", () => {
  test("keeps its link and its permissions", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "real.json"), "old");
    chmodSync(join(cwd, "real.json"), 0o600);
    symlinkSync("real.json", join(cwd, "link.json"));
    await runCli([...RUN, "--out", "link.json"], { cwd });
    expect(lstatSync(join(cwd, "link.json")).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, "real.json")).mode & 0o777).toBe(0o600);
    expect(readTable(readFileSync(join(cwd, "real.json"))).simulation.replications).toBe(5000);
  });

  test("stays whole when the new one does not fit, and the result is printed instead", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "t.json"), "old");
    const limited = ["-c", 'ulimit -f 1; exec "$@"', "sh", process.execPath, CLI, ...RUN, "--out", "t.json"];
    const { status, stdout, stderr } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write t.json")]);
    expect(readdirSync(cwd)).toEqual(["t.json"]);
    expect(readFileSync(join(cwd, "t.json"), "utf8")).toBe("old");
    expect(readTable(stdout).simulation.replications).toBe(5000);
  });
});

import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { InputError, risk } from "../../../src/index.js";
import { runCli, scratchFolder, startCli } from "../../support/cli.js";
import { csvOf, market, QUICK, randomSource } from "./market.js";

function folderWith(series) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "data.csv"), csvOf(series));
  return cwd;
}

function independent(assets, days) {
  const { nig } = randomSource("large");
  return { values: Array.from({ length: assets }, () => Float64Array.from({ length: days }, () => 0.01 * nig(1.5))) };
}

const writing = (file, method = "t6") => ["risk", "data.csv", "--method", method, "--covariance", file];

describe("covariances", () => {
  test("in a JSON file are the library's, for several methods", async () => {
    const { series } = market({ days: 320 });
    const cwd = folderWith(series);
    expect((await runCli(writing("c.json", "t6,dcc"), { cwd })).status).toBe(0);
    const { covariances, programVersion } = await risk({ series, method: ["t6", "dcc"], covariance: true });
    expect(JSON.parse(readFileSync(join(cwd, "c.json"), "utf8"))).toEqual({
      programVersion,
      columns: series.names,
      covariances,
    });
  });

  test("of 100 assets are written with a heap that is smaller than the file", async () => {
    const cwd = folderWith(market({ assets: 100, days: 800 }).series);
    const { status, stderr } = await runCli(writing("c.json"), {
      cwd,
      env: { NODE_OPTIONS: "--max-old-space-size=60" },
    });
    expect(status, stderr).toBe(0);
    expect(statSync(join(cwd, "c.json")).size).toBeGreaterThan(100e6);
  });

  test("stop at Ctrl-C while they are written, and leave the old file", async () => {
    const cwd = folderWith(market({ assets: 100, days: 1500 }).series);
    writeFileSync(join(cwd, "c.csv"), "old");
    const { child, finished } = startCli(writing("c.csv"), { cwd });
    const partial = () => readdirSync(cwd).find((name) => name.endsWith(".tmp"));
    await vi.waitFor(() => expect(statSync(join(cwd, partial())).size).toBeGreaterThan(1e6), { timeout: 60_000 });
    const sentAt = performance.now();
    child.kill("SIGINT");
    expect((await finished).status).toBe(130);
    expect(performance.now() - sentAt).toBeLessThan(2000);
    expect(readdirSync(cwd).sort()).toEqual(["c.csv", "data.csv"]);
    expect(readFileSync(join(cwd, "c.csv"), "utf8")).toBe("old");
  });

  test.runIf(existsSync("/dev/full"))("that cannot be written do not cost the result", async () => {
    const cwd = folderWith(market({ days: 900 }).series);
    symlinkSync("/dev/full", join(cwd, "c.csv"));
    const { status, stdout, stderr } = await runCli(writing("c.csv"), { cwd });
    expect(status).toBe(1);
    expect(stderr).toContain("cannot write c.csv: the disk is full");
    expect(JSON.parse(stdout).forecasts).toHaveLength(2);
  });

  test("that the memory or the disk cannot hold are refused before any work", async () => {
    const onProgress = vi.fn();
    const options = { series: independent(500, 6000), method: ["t6" as const, "dcc" as const], onProgress };
    const error = await risk({ ...options, covariance: true }).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/9,002 covariances of 500 assets would take about 18 GB of memory/);
    expect(onProgress).not.toHaveBeenCalled();

    const { CovarianceFile } = await import("../../../src/apps/cli/covariance-file.js");
    const folder = scratchFolder();
    const plan = { columns: Array(1e5).fill("x"), methods: ["t6" as const], dates: Array(1e5).fill("1") };
    await expect(new CovarianceFile(join(folder, "c.csv")).begin(plan)).rejects.toThrow(
      /the disk has .* fewer --columns/,
    );
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe("300 assets", () => {
  const series = independent(300, 1000);
  // Processor time, since the clock also runs while other tests have the cores.
  const seconds = () => process.cpuUsage().user / 1e6;

  test.each([
    { method: "ghica" as const, unit: /components found/ },
    { method: "dcc" as const, unit: /DCC's pass/ },
  ])("$method reports at least every 2 s, and stops within 2 s of a signal from a timer", async ({ method, unit }) => {
    const control = new AbortController();
    const times = [seconds()];
    const onProgress = (progress) => {
      times.push(seconds());
      if (unit.test(progress.unit)) setTimeout(() => control.abort(new Error("enough")));
    };
    await expect(risk({ ...QUICK, series, method, signal: control.signal, onProgress })).rejects.toThrow("enough");
    times.push(seconds());
    expect(Math.max(...times.slice(1).map((time, at) => time - times[at]))).toBeLessThan(2);
  });
});

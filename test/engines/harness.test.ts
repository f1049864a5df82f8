import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runCli, scratchFolder, startCli } from "../support/cli.js";

const WAIT = { timeout: 120_000, interval: 50 };
const ON_GPU = ["calibrate", "volatility", "--engine", "webgpu", "--json", "--replications"];

const groupsByFolder = new Map();

/** A browser names its profile, which lies in the run's temporary folder, and its helpers share its process group. */
function processesIn(folder) {
  const lines = execFileSync("ps", ["-eww", "-o", "pid=,pgid=,stat=,args="], { encoding: "utf8" }).split("\n");
  const groupOf = (line) => line.trim().split(/ +/)[1];
  const groups = groupsByFolder.get(folder) ?? new Set();
  for (const line of lines) if (line.includes(folder)) groups.add(groupOf(line));
  groupsByFolder.set(folder, groups);
  // A zombie has ended, and only waits for the system to collect it.
  return lines.filter((line) => groups.has(groupOf(line)) && !/^ *\d+ +\d+ +Z/.test(line));
}

async function expectNothingLeft(folder) {
  await vi.waitFor(() => expect(processesIn(folder)).toEqual([]), { ...WAIT, timeout: 5000 });
  expect(readdirSync(folder)).toEqual([]);
}

async function startRun(replications) {
  const folder = scratchFolder();
  const run = startCli([...ON_GPU, replications], { env: { TMPDIR: folder } });
  onTestFinished(() => void run.child.kill());
  await vi.waitFor(() => expect(processesIn(folder).join()).toContain("--type=renderer"), WAIT);
  return { ...run, folder };
}

describe.skipIf(process.platform === "win32")("the harness leaves no process and no folder behind", () => {
  test("after a run", async () => {
    const { finished, folder } = await startRun(20_000);
    expect((await finished).status).toBe(0);
    await expectNothingLeft(folder);
  });

  test.each([
    ["while the browser starts", /^/],
    ["in mid-run", /replications/],
  ])("after Ctrl-C %s, and exits with 130", async (_, progress) => {
    const { child, output, finished, folder } = await startRun(20_000_000);
    await vi.waitFor(() => expect(output.stderr).toMatch(progress), WAIT);
    child.kill("SIGINT");
    expect(await finished).toMatchObject({ status: 130, stdout: "" });
    await expectNothingLeft(folder);
  });

  test("after the browser's GPU process crashes, and still gives the table", async () => {
    const { finished, folder } = await startRun(100_000);
    const gpuProcess = () => processesIn(folder).find((line) => line.includes("--type=gpu-process"));
    process.kill(Number.parseInt(await vi.waitUntil(gpuProcess, WAIT), 10), "SIGKILL");
    const { status, stdout } = await finished;
    expect(status).toBe(0);
    expect(JSON.parse(stdout).simulation).toMatchObject({ engine: "webgpu", replications: 100_000 });
    await expectNothingLeft(folder);
  });

  test("after a browser that does not start, and does not fall back", async () => {
    const [folder, browser] = [scratchFolder(), join(scratchFolder(), "browser")];
    writeFileSync(browser, "#!/bin/sh\nexit 3\n", { mode: 0o755 });
    const { status, stdout, stderr } = await runCli([...ON_GPU, 100, "--browser", browser], {
      env: { TMPDIR: folder },
    });
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toMatch(/did not start.*--engine cpu/);
    await expectNothingLeft(folder);
  });
});

test("a browser that is not there is named as bad input", async () => {
  const { status, stderr } = await runCli([...ON_GPU, 100], { env: { CRITVAL_BROWSER: "/no/such/chrome" } });
  expect(status).toBe(2);
  expect(stderr).toMatch(/CRITVAL_BROWSER.*\/no\/such\/chrome/);
});

import { getEventListeners } from "node:events";
import { availableParallelism } from "node:os";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { calibrate, fillShard } from "../../src/index.js";
import { runCli, scratchFolder, startCli } from "../support/cli.js";

const PROMPT_MS = 2000;
const SMALL = { model: { name: "volatility", steps: 2 }, replications: 200 };
/** A single replication takes many seconds. */
const WIDE = { name: "tvica", dimension: 50, lengths: [2000, 4000] };
const WIDE_ON_GPU = { ...WIDE, dimension: 20 };

describe("a run shows progress within 2 s, and stops within 2 s of its signal", () => {
  test.each([
    ["with 50 series on one thread", { model: WIDE, engine: "cpu", threads: 1 }, 300],
    ["with 50 series on two", { model: WIDE, engine: "cpu", threads: 2 }, 300],
    [
      "in one huge batch on one thread",
      { model: "cir", engine: "cpu", threads: 1, batchSize: 1e5, replications: 1e5 },
      300,
    ],
    ["in the self-test on webgpu", { model: WIDE_ON_GPU, engine: "webgpu" }, 3000],
  ])("%s", async (_, options, waitMs) => {
    const stop = new AbortController();
    const began = performance.now();
    const onProgress = vi.fn(() => performance.now());
    const running = calibrate({ ...options, signal: stop.signal, onProgress });
    await vi.waitUntil(() => onProgress.mock.calls.length > 0, { timeout: 60_000 });
    // The timer is late if the work blocks this thread, so the time counts from when it is due.
    const due = performance.now() + waitMs;
    setTimeout(() => stop.abort(new Error("enough")), waitMs);
    await expect(running).rejects.toThrow("enough");
    expect(performance.now() - due).toBeLessThan(PROMPT_MS);
    expect(onProgress.mock.results[0].value - began).toBeLessThan(PROMPT_MS);
  });

  test("while the browser starts", async () => {
    const began = performance.now();
    await expect(calibrate({ ...SMALL, engine: "webgpu", signal: AbortSignal.timeout(200) })).rejects.toThrow(
      /timeout/,
    );
    expect(performance.now() - began).toBeLessThan(200 + PROMPT_MS);
  });

  test.skipIf(process.platform === "win32").each([
    ["--dimension 50 --lengths 2000,4000 --engine cpu --threads 1", /working|replications/],
    ["--dimension 2 --steps 1 --replications 20000000 --engine webgpu", /\/s/],
  ])("as a command with %s, on Ctrl-C", async (flags, progress) => {
    const { child, output, finished } = startCli(["calibrate", "tvica", ...flags.split(" ")]);
    onTestFinished(() => void child.kill());
    await vi.waitFor(() => expect(output.stderr).toMatch(progress), { timeout: 120_000 });
    const pressed = performance.now();
    child.kill("SIGINT");
    expect(await finished).toMatchObject({ status: 130, stdout: "" });
    expect(performance.now() - pressed).toBeLessThan(PROMPT_MS);
  });
});

test.runIf(availableParallelism() < 256)("--threads 512 is capped, with a note", async () => {
  const cap = 2 * availableParallelism();
  const { status, stdout, stderr } = await runCli(
    "calibrate volatility --replications 200 --threads 512 --json".split(" "),
  );
  expect(status).toBe(0);
  expect(stderr.match(/--threads 512 is capped at \d+/g)).toEqual([`--threads 512 is capped at ${cap}`]);
  expect(JSON.parse(stdout).simulation.device).toMatch(`, ${cap} threads`);
});

test("many calls at once share one listener on their signal, and Node warns of nothing", async () => {
  const warned = vi.fn();
  process.on("warning", warned);
  onTestFinished(() => void process.off("warning", warned));
  const { signal } = new AbortController();
  await Promise.all(Array.from({ length: 12 }, () => calibrate({ ...SMALL, engine: "cpu", threads: 2, signal })));
  expect(getEventListeners(signal, "abort")).toHaveLength(1);
  expect(warned).not.toHaveBeenCalled();
});

test("a shard warns of a software adapter, and --require-hardware refuses one", async () => {
  const { warnings } = await fillShard({ ...SMALL, engine: "webgpu", draws: scratchFolder() });
  const { status, stderr } = await runCli(
    "calibrate volatility --replications 200 --engine webgpu --require-hardware".split(" "),
  );
  const onSoftware = warnings.some((warning) => /ran on a software adapter/.test(warning));
  expect(status).toBe(onSoftware ? 1 : 0);
  if (onSoftware) expect(stderr).toMatch(/--require-hardware is not met: webgpu reaches only .*\(software\)/);
});

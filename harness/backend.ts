import type { Page } from "puppeteer-core";
import { DeviceLostError, EngineError, messageOf, unpackError } from "../src/base/errors.js";
import { unlessAborted } from "../src/base/progress.js";
import type { Backend, Simulator } from "../src/engines/backend.js";
import { backendOn, type GpuJob, type GpuName } from "../src/engines/gpu.js";
import { findBrowser } from "./find-browser.js";
import { mayHaveGpu } from "./hardware.js";
import { launchBrowser } from "./launch.js";
import type { RunnerCalls } from "./runner.js";
import { type RunnerServer, startRunnerServer } from "./server.js";
import { toWire } from "./wire.js";

type Call = <Name extends keyof RunnerCalls>(
  name: Name,
  ...args: Parameters<RunnerCalls[Name]>
) => Promise<Awaited<ReturnType<RunnerCalls[Name]>>>;

/** A backend in a headless browser, whose page tests can reach. */
export interface BrowserBackend extends Backend {
  page: Page;
}

function lostBrowser(error: unknown): never {
  throw new DeviceLostError(`the browser stopped: ${messageOf(error)}`);
}

function callerOf(page: Page): Call {
  // A call into a crashed page is never answered.
  const crash = new AbortController();
  page.on("error", (error) => crash.abort(error));
  return async (name, ...args) => {
    const answer = page.evaluate((call, given) => callRunner(call, given), name, args as unknown[]);
    const { result, error } = await unlessAborted(answer, crash.signal).catch(lostBrowser);
    if (error) throw unpackError(error);
    return result as never;
  };
}

function remoteSimulator(call: Call, server: RunnerServer, pacing: Simulator["pacing"], deliveries: { count: number }) {
  let ideal: number | undefined;
  const simulator: Simulator = {
    pacing,
    async run(range) {
      const delivery = deliveries.count++;
      ideal = await call("run", range, delivery);
      return server.collect(delivery);
    },
    idealBatch: () => ideal,
    activity: () => call("activity"),
    release: () => call("release"),
  };
  return simulator;
}

async function openOnce(name: GpuName, executable: string, hardware: boolean): Promise<BrowserBackend> {
  const server = await startRunnerServer();
  const launched = launchBrowser(executable, { hardware });
  const close = async () => {
    server.close();
    await (await launched.catch(() => undefined))?.close();
  };
  try {
    const page = await (await launched).browser.newPage().catch(lostBrowser);
    await page.goto(server.url, { timeout: 0 }).catch(lostBrowser);
    const call = callerOf(page);
    const deliveries = { count: 0 };
    const load = async (job: GpuJob) => remoteSimulator(call, server, await call("load", toWire(job)), deliveries);
    return backendOn({ ...(await call("open", name)), page, load, close });
  } catch (error) {
    await close();
    throw error;
  }
}

/** Opens a GPU engine in a headless browser: on hardware if the browser reaches any, else on its software adapter. */
export async function openInBrowser(name: GpuName, browserPath?: string): Promise<BrowserBackend> {
  const executable = findBrowser(browserPath);
  if (!mayHaveGpu()) return openOnce(name, executable, false);
  return openOnce(name, executable, true).catch((error) => {
    if (error instanceof EngineError && error.absent) return openOnce(name, executable, false);
    throw error;
  });
}

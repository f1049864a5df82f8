import type { Page } from "puppeteer-core";
import { DeviceLostError, EngineError, messageOf, unpackError } from "../src/base/errors.js";
import { unlessAborted, unlessLate } from "../src/base/progress.js";
import type { Backend, Simulator } from "../src/engines/backend.js";
import { backendOn, type GpuJob, type GpuName } from "../src/engines/gpu.js";
import { findBrowser } from "./find-browser.js";
import { mayHaveGpu } from "./hardware.js";
import { answerSeconds, type HeadlessBrowser, launchBrowser } from "./launch.js";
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
  pid?: number;
}

export interface BrowserOptions {
  browser?: string;
  /** Makes no second start for the software adapter. */
  requireHardware?: boolean;
  signal?: AbortSignal;
}

/** A device's first shaders can take a driver this many times as long as a browser's first answer. */
const DEVICE_PATIENCE = 4;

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

/** A browser that hangs would hang again, so this is no lost device. */
function inTime<Result>(step: Promise<Result>, seconds: number, what: string): Promise<Result> {
  const settled = unlessLate(Promise.allSettled([step]), seconds).catch((error) => {
    throw new EngineError(`${what} (${messageOf(error)}): raise CRITVAL_BROWSER_TIMEOUT, or use --engine cpu`);
  });
  return settled.then(() => step);
}

/** Opens a GPU engine in a new page of a running browser, which `close` ends with it. */
export async function openInPage(
  name: GpuName,
  launched: Pick<HeadlessBrowser, "browser" | "close"> & { pid?: number },
  signal?: AbortSignal,
): Promise<BrowserBackend> {
  let server: RunnerServer | undefined;
  const close = () => {
    server?.close();
    return launched.close();
  };
  async function open(runner: RunnerServer): Promise<BrowserBackend> {
    const loading = launched.browser.newPage().then((page) => page.goto(runner.url, { timeout: 0 }).then(() => page));
    const page = await inTime(loading.catch(lostBrowser), answerSeconds(), "the browser opens no page");
    const call = callerOf(page);
    const deliveries = { count: 0 };
    const load = async (job: GpuJob) => remoteSimulator(call, runner, await call("load", toWire(job)), deliveries);
    const info = await inTime(call("open", name), DEVICE_PATIENCE * answerSeconds(), "the GPU does not start");
    return backendOn({ ...info, page, pid: launched.pid, load, close });
  }
  try {
    server = await startRunnerServer();
    return await unlessAborted(open(server), signal);
  } catch (error) {
    await close();
    throw error;
  }
}

/** Opens a GPU engine in a headless browser: on hardware if the browser reaches any, else on its software adapter. */
export async function openInBrowser(name: GpuName, options: BrowserOptions = {}): Promise<BrowserBackend> {
  const { browser, requireHardware, signal } = options;
  const executable = findBrowser(browser);
  const open = async (hardware: boolean) =>
    openInPage(name, await launchBrowser(executable, { hardware, cacheShaders: true, signal }), signal);
  if (!mayHaveGpu()) return open(false);
  return open(true).catch((error) => {
    if (error instanceof EngineError && error.absent && !requireHardware) return open(false);
    throw error;
  });
}

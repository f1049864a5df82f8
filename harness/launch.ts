import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import puppeteer, { type Browser } from "puppeteer-core";
import { EngineError, messageOf } from "../src/base/errors.js";
import { mayHaveGpu } from "./hardware.js";
import { onExit } from "./on-exit.js";

const QUIET_FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];
const LINUX_HARDWARE_FLAGS = ["--use-angle=vulkan", "--enable-features=Vulkan", "--disable-vulkan-surface"];
// The watchdog would take a software adapter's slow compile for a hang.
const SOFTWARE_FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-watchdog"];
const EXIT_WAIT_MS = 2000;

export interface LaunchOptions {
  /** Whether to reach for a real GPU; by default, wherever there may be one. */
  hardware?: boolean;
  /** Leaves WebGPU as the browser has it, instead of turning it on. */
  withoutWebGpu?: boolean;
  flags?: string[];
  /** Lets pages report their requests, which slows large uploads. */
  watchNetwork?: boolean;
}

export interface HeadlessBrowser {
  browser: Browser;
  /** Ends every process of the browser and removes its folder. Safe to call twice, and after a crash. */
  close(): Promise<void>;
}

function flagsFor({ hardware = mayHaveGpu(), withoutWebGpu, flags = [] }: LaunchOptions): string[] {
  const hardwareFlags = process.platform === "linux" ? LINUX_HARDWARE_FLAGS : ["--enable-gpu"];
  return [
    ...QUIET_FLAGS,
    ...(hardware ? hardwareFlags : SOFTWARE_FLAGS),
    ...(withoutWebGpu ? [] : ["--enable-unsafe-webgpu"]),
    // Chrome refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ...flags,
  ];
}

/** Signals the browser's whole process group, and says whether any of it was there. */
function signalGroup(pid: number | undefined, signal: "SIGKILL" | 0): boolean {
  try {
    return pid !== undefined && process.kill(process.platform === "win32" ? pid : -pid, signal);
  } catch {
    return false;
  }
}

/** Starts a browser that keeps all its files in one temporary folder. */
export async function launchBrowser(executablePath: string, options: LaunchOptions = {}): Promise<HeadlessBrowser> {
  const folder = mkdtempSync(join(tmpdir(), "critval-"));
  const launching = new AbortController();
  let pid: number | undefined;
  const kill = () => (pid === undefined ? launching.abort() : signalGroup(pid, "SIGKILL"));
  const removeFolder = () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  const forget = onExit(() => {
    kill();
    removeFolder();
  });
  let closing: Promise<void> | undefined;
  const closeOnce = async () => {
    kill();
    // A dying process can still write into the folder.
    for (let waited = 0; waited < EXIT_WAIT_MS && signalGroup(pid, 0); waited += 10) await pause(10);
    removeFolder();
    forget();
  };
  const close = () => (closing ??= closeOnce());
  try {
    const browser = await puppeteer.launch({
      executablePath,
      args: flagsFor(options),
      userDataDir: join(folder, "profile"),
      env: { ...process.env, TMPDIR: folder, BREAKPAD_DUMP_LOCATION: folder },
      // Over a pipe no port is opened, and the browser ends when this process does, even by SIGKILL.
      pipe: true,
      networkEnabled: options.watchNetwork ?? false,
      timeout: 120_000,
      protocolTimeout: 0,
      signal: launching.signal,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    pid = browser.process()?.pid;
    return { browser, close };
  } catch (error) {
    await close();
    throw new EngineError(
      `the browser at ${executablePath} did not start (${messageOf(error).split("\n")[0]}): ` +
        "name a working Chrome, Chromium or Edge with --browser PATH, or use --engine cpu",
    );
  }
}

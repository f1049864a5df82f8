import { availableParallelism, cpus } from "node:os";
import { Worker } from "node:worker_threads";
import { mayHaveGpu } from "../../harness/hardware.js";
import type { Backend } from "../engines/backend.js";
import type { Thread, ThreadListener } from "../engines/cpu/thread.js";
import type { GpuName } from "../engines/local-gpu.js";
import { openWebGpu } from "../engines/webgpu/backend.js";

/** Gives a Node worker the two globals of a web worker. */
const WEB_WORKER_GLOBALS = `
  const { parentPort } = require("node:worker_threads");
  globalThis.postMessage = (message, options) => parentPort.postMessage(message, options?.transfer);
  parentPort.on("message", (data) => globalThis.onmessage({ data }));
`;

export async function createDocument(): Promise<Document> {
  const { parseHTML } = await import("linkedom");
  return parseHTML("<!doctype html><html><body></body></html>").document;
}

export function coreCount(): number {
  return availableParallelism();
}

export function processorName(): string {
  return cpus()[0]?.model.trim() || "CPU";
}

export function startThread(source: string, listener: ThreadListener): Thread {
  // The parent's flags, such as --input-type=module, would change how the source is read.
  const worker = new Worker(WEB_WORKER_GLOBALS + source, { eval: true, execArgv: [] });
  worker.on("message", listener.onMessage).on("error", listener.onError);
  return { post: (message) => worker.postMessage(message), stop: () => void worker.terminate() };
}

export function autoCandidates(): GpuName[] {
  return mayHaveGpu() ? ["webgpu"] : [];
}

export async function openGpuBackend(name: GpuName, options: { browser?: string }): Promise<Backend> {
  // Deno has WebGPU of its own, and needs no browser for it.
  if (name === "webgpu" && !options.browser && globalThis.navigator?.gpu) {
    const local = await openWebGpu().catch(() => undefined);
    if (local) return local;
  }
  const { openInBrowser } = await import("../../harness/backend.js");
  return openInBrowser(name, options.browser);
}

export { openFolderStore as openStore } from "../store/folder-store.js";

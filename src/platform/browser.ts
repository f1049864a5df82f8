import type { DrawStore } from "../calibration/draw-store.js";
import type { Backend } from "../engines/backend.js";
import type { Thread, ThreadListener } from "../engines/cpu/thread.js";
import { type GpuName, openLocalGpu } from "../engines/local-gpu.js";
import { InputError } from "../errors.js";
import type { StoreIdentity } from "../store/manifest.js";

export async function createDocument(): Promise<Document> {
  if (globalThis.document) return document;
  throw new Error("plots need a document: draw them on the page's main thread");
}

export function coreCount(): number {
  return typeof Worker === "undefined" ? 1 : globalThis.navigator?.hardwareConcurrency || 1;
}

export function processorName(): string {
  return "CPU";
}

export function startThread(source: string, listener: ThreadListener): Thread {
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url, { type: "module" });
  worker.onmessage = (event) => listener.onMessage(event.data);
  worker.onerror = (event) =>
    listener.onError(new Error(event.message || "a worker could not start; allow blob: workers, or use one thread"));
  return {
    post: (message) => worker.postMessage(message),
    stop() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

export function autoCandidates(): GpuName[] {
  return ["webgpu", "webgl"];
}

export function openGpuBackend(name: GpuName, _options: { browser?: string }): Promise<Backend> {
  return openLocalGpu(name);
}

export async function openStore(_folder: string, _identity: StoreIdentity): Promise<DrawStore> {
  throw new InputError("draws names a folder, and a browser has none: store draws from Node", "draws");
}

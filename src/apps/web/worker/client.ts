import { unpackError } from "../../../base/errors.js";
import type { Services } from "./main.js";
import type { News, Reply, Request } from "./protocol.js";

/** What the calls of a worker that was ended on purpose reject with. */
export const STOPPED = new Error("stopped");

interface Listener {
  signal?: AbortSignal;
  onNews?(news: News): void;
}

interface Call extends Listener {
  resolve(result: never): void;
  reject(error: Error): void;
}

/** Calls the services of one worker, which starts with the first call. */
export class Client {
  private worker: Worker | undefined;
  private readonly calls = new Map<number, Call>();
  private nextId = 0;

  call<Name extends keyof Services>(
    service: Name,
    input: Parameters<Services[Name]>[0],
    listener: Listener = {},
  ): Promise<Awaited<ReturnType<Services[Name]>>> {
    this.worker ??= this.start();
    const post = (request: Request) => this.worker?.postMessage(request);
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.calls.set(id, { ...listener, resolve, reject });
      listener.signal?.addEventListener("abort", () => post({ id, abort: true }));
      post({ id, service, input });
    });
  }

  /** Ends the worker even in the middle of a fit, and with it all that it holds. */
  end(reason = STOPPED): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const call of this.calls.values()) call.reject(reason);
    this.calls.clear();
  }

  private start(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      const call = this.calls.get(reply.id);
      if ("news" in reply) return call?.onNews?.(reply.news);
      this.calls.delete(reply.id);
      return "error" in reply ? call?.reject(unpackError(reply.error)) : call?.resolve(reply.result as never);
    };
    worker.onerror = ({ message }) =>
      this.end(new Error(message || "the page's worker could not be loaded: check that its server is still running"));
    return worker;
  }
}

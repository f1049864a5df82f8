import { packError } from "../../../base/errors.js";
import { retabulate, simulate } from "./calibrator.js";
import type { Caller, Reply, Request } from "./protocol.js";

type Service = (input: never, caller: Caller) => unknown;

/** A service whose code is fetched with its first call. */
function onDemand<Loaded extends Service>(load: () => Promise<Loaded>) {
  return async (input: Parameters<Loaded>[0], caller: Caller) =>
    (await load())(input, caller) as Awaited<ReturnType<Loaded>>;
}

const services = {
  simulate,
  retabulate,
  read: onDemand(async () => (await import("./data.js")).read),
  analyse: onDemand(async () => (await import("./analyst.js")).analyse),
};

export type Services = typeof services;

const running = new Map<number, AbortController>();
const reply = (message: Reply) => postMessage(message);

function callerOf(id: number, signal: AbortSignal): Caller {
  const tell: Caller["tell"] = (news) => reply({ id, news });
  return { signal, tell, onProgress: (progress) => tell({ progress }), onNote: (note) => tell({ note }) };
}

self.onmessage = async ({ data: request }: MessageEvent<Request>) => {
  const { id } = request;
  if ("abort" in request) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const service = services[request.service as keyof Services];
    reply({ id, result: await service(request.input as never, callerOf(id, controller.signal)) });
  } catch (error) {
    reply({ id, error: packError(error) });
  } finally {
    running.delete(id);
  }
};

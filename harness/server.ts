import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import { packageFile } from "../src/base/platform/package-file.js";

const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="runner.js"></script>';

export interface RunnerServer {
  url: string;
  /** Hands over the rows that the page posted under this number. */
  collect(delivery: number): Float32Array;
  close(): void;
}

async function readRows(request: IncomingMessage): Promise<Float32Array> {
  const bytes = new Uint8Array(Number(request.headers["content-length"]));
  let at = 0;
  // Iterating over the request would first join its chunks, which is one copy more.
  request.on("data", (chunk: Buffer) => {
    bytes.set(chunk, at);
    at += chunk.length;
  });
  await finished(request);
  return new Float32Array(bytes.buffer);
}

/**
 * Serves the runner page and takes its draws, as raw bytes: the debugging protocol would turn them into text.
 * The random path keeps other programs on the machine from posting draws.
 */
export async function startRunnerServer(): Promise<RunnerServer> {
  const prefix = `/${randomUUID()}/`;
  const folder = packageFile("dist/runner");
  const scripts = readdirSync(folder);
  const delivered = new Map<number, Float32Array>();
  const server = createServer((request, response) => {
    const name = request.url?.startsWith(prefix) ? request.url.slice(prefix.length) : undefined;
    if (name === "") {
      response.writeHead(200, { "content-type": "text/html" }).end(PAGE);
    } else if (name && scripts.includes(name)) {
      response.writeHead(200, { "content-type": "text/javascript" }).end(readFileSync(join(folder, name)));
    } else if (name && request.method === "POST") {
      readRows(request).then(
        (rows) => {
          delivered.set(Number(name), rows);
          response.writeHead(204).end();
        },
        () => response.destroy(),
      );
    } else {
      response.writeHead(404).end();
    }
  });
  // The browser may reuse a connection just as an idle timeout closes it.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`,
    collect(delivery) {
      const rows = delivered.get(delivery);
      if (!rows) throw new Error(`the page did not deliver batch ${delivery}`);
      delivered.delete(delivery);
      return rows;
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

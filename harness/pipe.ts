import type { Readable, Writable } from "node:stream";
import type { ConnectionTransport } from "puppeteer-core";

/** The debugging protocol over a browser's two pipes, on which each message ends with a zero byte. */
export function pipeTransport(toBrowser: Writable, fromBrowser: Readable): ConnectionTransport {
  const transport: ConnectionTransport = {
    send: (message) => void toBrowser.write(`${message}\0`),
    close: () => void toBrowser.end(),
  };
  let unfinished = "";
  fromBrowser.setEncoding("utf8").on("data", (text: string) => {
    const messages = text.split("\0");
    messages[0] = unfinished + messages[0];
    unfinished = messages.pop() as string;
    // puppeteer expects its promises to settle between one message and the next.
    for (const message of messages) setImmediate(() => transport.onmessage?.(message));
  });
  fromBrowser.on("close", () => setImmediate(() => transport.onclose?.()));
  // A broken pipe also closes, and that is what callers hear of.
  for (const pipe of [toBrowser, fromBrowser]) pipe.on("error", () => {});
  return transport;
}

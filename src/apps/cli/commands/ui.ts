import { once } from "node:events";
import type { Command } from "commander";
import { InputError } from "../../../base/errors.js";
import { numberField } from "../../../base/field.js";
import { packageFile } from "../../../base/platform/package-file.js";
import { addFields, type RawOptions, readFields } from "../fields.js";
import { type PageServer, servePage } from "../page-server.js";
import { endProgress, interrupted, openSession } from "../session.js";

const USUAL_PORT = 8642;
const ANY_PORT = 0;
const REFUSALS: Record<string, string> = { EADDRINUSE: "is in use", EACCES: "is not open to this user" };

const uiFields = {
  port: numberField(`port on 127.0.0.1; 0 takes any free one (default: ${USUAL_PORT}, or any if that is in use)`, {
    whole: true,
    atLeast: 0,
    atMost: 65535,
  }),
};

async function serve(port: number | undefined): Promise<PageServer> {
  const folder = packageFile("dist/web");
  try {
    return await servePage(folder, port ?? USUAL_PORT);
  } catch (error) {
    const refusal = REFUSALS[(error as NodeJS.ErrnoException).code ?? ""];
    if (!refusal) throw error;
    if (port === undefined) return servePage(folder, ANY_PORT);
    throw new InputError(`--port ${port} ${refusal}: give another, or 0 for any free one`, "port");
  }
}

async function run(raw: RawOptions): Promise<void> {
  const server = await serve(readFields(raw, uiFields).port);
  endProgress();
  process.stdout.write(`${server.url}\n`);
  openSession(raw).note("open this address in a browser; Ctrl-C stops the server");
  if (!interrupted.aborted) await once(interrupted, "abort");
  server.close();
  interrupted.throwIfAborted();
}

export function registerUi(program: Command): void {
  const command = program.command("ui").description("serve the browser page on 127.0.0.1");
  addFields(command, "Server", uiFields).option("--quiet", "print the address alone").action(run);
}

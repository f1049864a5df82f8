import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));

/** These come and go with the machine's load, so only `output` keeps them. */
const SIGNS_OF_LIFE = /^working: .*\n/gm;

/** Starts the built command. `finished` resolves to its status and output. */
export function startCli(args, { env = {}, cwd = undefined, input = undefined } = {}) {
  const child = spawn(process.execPath, [CLI, ...args.map(String)], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const finished = new Promise((resolve) =>
    child.on("close", (status) => resolve({ status, ...output, stderr: output.stderr.replace(SIGNS_OF_LIFE, "") })),
  );
  return { child, output, finished };
}

export function runCli(args, options = {}) {
  return startCli(args, options).finished;
}

/** Runs a command that must succeed, with `--json`, and returns what it printed. */
export async function runJson(args, options = {}) {
  const { status, stdout, stderr } = await runCli([...args, "--json"], options);
  if (status !== 0) throw new Error(`critval ${args.join(" ")} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** An empty folder that is removed after the current test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "critval-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { CLI } from "./cli.js";

/** The code blocks in one language on a page of the docs. */
export function examplesOf(page, language) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
  return [...text.matchAll(/^```(\w+)\n(.*?)^```$/gms)]
    .filter((match) => match[1] === language)
    .map(([, , code]) => code);
}

/** An environment in which a shell finds the built command as `critval`. */
export function withCritvalOnPath(folder) {
  const bin = join(folder, "bin");
  mkdirSync(bin, { recursive: true });
  writeFileSync(join(bin, "critval"), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`);
  chmodSync(join(bin, "critval"), 0o755);
  return { ...process.env, PATH: bin + delimiter + process.env.PATH };
}

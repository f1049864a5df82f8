import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const RECORDED = fileURLToPath(new URL("../../fixtures/release", import.meta.url));

export const recordedText = (name) => readFileSync(join(RECORDED, name), "utf8");
export const recordedJson = (name) => JSON.parse(recordedText(`${name}.json`));

/** Each line of a recorded list, as its words. */
export const recordedLines = (name) =>
  recordedText(name)
    .trim()
    .split("\n")
    .map((line) => line.split(" "));

/** The flags that ask for the release's numbers where a default has changed since, by the name in commands.txt. */
export const EXTRA_FLAGS = {
  "fresh-detect": ["--null", "model"],
  "fresh-forecast": ["--null", "model", "--bands", "model"],
  forecast: ["--bands", "model"],
};

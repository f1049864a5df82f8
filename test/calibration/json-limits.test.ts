import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadTable } from "../../src/apps/cli/table-file.js";
import { excessOfText, JSON_LIMITS } from "../../src/calibration/json-limits.js";
import { calibrate, readTable } from "../../src/index.js";
import { jsonText } from "../../src/output/report/json.js";
import { scratchFolder } from "../support/cli.js";
import { sampleTable } from "./table/sample-table.js";

const nested = (levels) => "[".repeat(levels) + "]".repeat(levels);
const tableWith = (more) => `${JSON.stringify(sampleTable()).slice(0, -1)},"more":${more}}`;

test("a table with the largest pool is within the limits, in UTF-16 too", () => {
  const pool = Array(50).fill(Array(25_000).fill(-0.0000012345678901234567));
  const text = jsonText({ ...sampleTable(), more: { pool } });
  expect(excessOfText(text)).toBeUndefined();
  expect(2 * text.length).toBeLessThan(JSON_LIMITS.bytes);
});

test("nesting is taken up to the limit, and brackets in text do not count", () => {
  for (const more of [nested(31), JSON.stringify(`\\"${"[".repeat(99)}`)]) {
    expect(readTable(readTable(tableWith(more))).more).toEqual(JSON.parse(more));
  }
  for (const source of [tableWith(nested(32)), JSON.parse(tableWith(nested(32))), "[".repeat(1e7)]) {
    expect(() => readTable(source)).toThrow("nested past the limit of 32 levels");
  }
});

test("too many values or bytes are refused unparsed", () => {
  expect(() => readTable(`[${"0,".repeat(JSON_LIMITS.values)}`)).toThrow("limit of 5,000,000 values");
  expect(() => readTable(new Uint8Array(JSON_LIMITS.bytes + 1))).toThrow("limit of 128 MB");
});

test("a huge table or manifest is refused unread", async () => {
  const draws = join(scratchFolder(), "draws");
  const path = join(draws, "manifest.json");
  mkdirSync(draws);
  writeFileSync(path, "");
  truncateSync(path, JSON_LIMITS.bytes + 1);
  await expect(loadTable(path)).rejects.toThrow("limit of 128 MB for a table");
  await expect(calibrate({ model: "cir", engine: "cpu", draws })).rejects.toThrow("limit of 128 MB for a manifest");
});

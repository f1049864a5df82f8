import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { blockName } from "../../../src/calibration/store/block-file.js";
import { calibrate } from "../../../src/index.js";
import { scratchFolder } from "../../support/cli.js";

const RELEASED = fileURLToPath(new URL("../../fixtures/version-1/cir", import.meta.url));
const { model, simulation } = JSON.parse(readFileSync(join(RELEASED, "table.json"), "utf8"));
const BLOCK = 250;
const released = Math.ceil(simulation.replications / BLOCK);

async function scanNotes(draws, blocks) {
  const notes = [];
  const onNote = (note) => notes.push(note);
  await calibrate({
    model,
    seed: simulation.seed,
    draws,
    replications: blocks * BLOCK,
    engine: "cpu",
    threads: 1,
    onNote,
  });
  return notes.filter((note) => note.includes("scans"));
}

const labelOf = (draws, block) =>
  JSON.parse(
    readFileSync(join(draws, blockName(block)), "latin1")
      .split("\n")
      .at(-3),
  );

test("a released store is extended by blocks that name their scan, and the mixture gets a note each time", async () => {
  const draws = scratchFolder();
  cpSync(join(RELEASED, "draws"), draws, { recursive: true });
  expect(await scanNotes(draws, released)).toEqual([]);
  const mixed = [expect.stringContaining("several scans (as in 0.1.0, screened)")];
  expect(await scanNotes(draws, released + 1)).toEqual(mixed);
  expect(await scanNotes(draws, released + 1)).toEqual(mixed);
  expect(labelOf(draws, 0)).not.toHaveProperty("scan");
  expect(labelOf(draws, released)).toMatchObject({ scan: "screened", simulation: labelOf(draws, 0).simulation });
});

test("a store of one scan gets no note", async () => {
  expect(await scanNotes(scratchFolder(), 2)).toEqual([]);
});

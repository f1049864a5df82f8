import { describe, expect, test } from "vitest";
import { shareOf } from "../../src/calibration/shard.js";
import { Simulation } from "../../src/calibration/simulation.js";
import { StoredSimulation } from "../../src/calibration/stored.js";
import { commandLineOf } from "../../src/calibration/table/index.js";
import { calibrate } from "../../src/index.js";
import { scratchFolder } from "../support/cli.js";
import { reproduciblePart } from "../support/engines.js";
import { hypothesisFor } from "../support/hypothesis.js";

const SMALL = { model: { name: "volatility", steps: 4 }, engine: "cpu" } as const;

const stepsOf = ({ tables }) => tables.flatMap(({ steps }) => steps);
const worstError = (table) => Math.max(...stepsOf(table).map((step) => step.standardError / step.criticalValue));

describe("a precision", () => {
  test("is reached for every rule of a grid, without much to spare", async () => {
    const [notes, progress] = [[], []];
    const control = { onNote: (note) => notes.push(note), onProgress: (now) => progress.push(now) };
    const table = await calibrate({ ...SMALL, rho: [0.2, 0.1], precision: 0.01, ...control });
    expect(worstError(table)).toBeLessThan(0.01);
    // Growing at most fourfold at a time, it can at most halve an error that was still too large.
    expect(worstError(table)).toBeGreaterThan(0.005);
    expect(table.warnings).toEqual([]);
    expect(notes[0]).toMatch(/should take about [\d,]+ replications: about \d+ (s|min) to go/);
    const early = progress.find(({ done }) => done > 10_000);
    expect(early.total).toBeGreaterThan(table.simulation.replications / 4);
    expect(early.secondsLeft).toBeGreaterThan(0);
  });

  test("stops at the same count whatever the threads, batches or store, with that count's table", async () => {
    const options = { ...SMALL, precision: 0.015 };
    const table = reproduciblePart(await calibrate(options));
    const { replications } = table.simulation;
    expect(replications).toBeGreaterThan(10_000);
    const draws = scratchFolder();
    const others = [
      { ...options, threads: 1, batchSize: 777 },
      { ...options, draws },
      { ...SMALL, replications },
    ];
    for (const other of others) expect(reproduciblePart(await calibrate(other))).toEqual(table);
    await calibrate({ ...SMALL, draws, replications: 2 * replications });
    expect(reproduciblePart(await calibrate({ ...options, draws }))).toEqual(table);
  });

  test("is not taken on the word of a few rejections", async () => {
    const table = await calibrate({ ...SMALL, rule: "level", level: 0.002, precision: 0.5 });
    expect(Math.min(...stepsOf(table).map((step) => step.rejections))).toBeGreaterThanOrEqual(30);
  });

  test.each([5, 25_001])("gives way to a cap of %i, and says what it would take", async (replications) => {
    const table = await calibrate({ ...SMALL, precision: 0.001, replications, draws: scratchFolder() });
    expect(table.simulation.replications).toBe(replications);
    expect(table.warnings[0]).toMatch(/precision of 0.001 was not reached .* --replications of about [\d,]+\.$/);
  });

  test("passes over a step that always rejects", async () => {
    const table = await calibrate({ ...SMALL, rho: 2, precision: 0.05 });
    expect(stepsOf(table).at(-1).criticalValue).toBe(0);
    expect(table.simulation.replications).toBeLessThan(100_000);
  });
});

test("shares are adjacent, cover every block, and differ by one block at most", () => {
  for (const [blocks, count] of [
    [10, 3],
    [2, 5],
    [3907, 64],
    [1, 1],
  ]) {
    const shares = Array.from({ length: count }, (_, at) => shareOf(`${at + 1}/${count}`, blocks));
    expect([...shares.map(([from]) => from), blocks]).toEqual([0, ...shares.map(([, to]) => to)]);
    for (const [from, to] of shares) expect(Math.abs(to - from - blocks / count)).toBeLessThan(1);
  }
});

test("a table says which engines its stored draws came from", async () => {
  const draws = scratchFolder();
  await calibrate({ ...SMALL, draws, replications: 20_000 });
  const unused = await calibrate({ ...SMALL, draws, replications: 20_000, engine: "webgpu" });
  expect(unused.simulation.engine).toBe("cpu");
  expect(unused.warnings).toContain("The draws were stored by cpu, so webgpu did not run.");

  const { store } = await StoredSimulation.open(new Simulation(hypothesisFor(SMALL.model)), draws);
  await store.write(1, { ...(await store.read(1)), engine: "webgpu", device: "a GPU" });
  const mixed = await calibrate({ ...SMALL, draws, replications: 20_000 });
  expect(mixed.simulation).toMatchObject({ engine: "cpu+webgpu", device: expect.stringContaining("a GPU") });
  expect(mixed.warnings.at(-1)).toContain("several engines (cpu, webgpu)");
  expect(commandLineOf(mixed)).not.toContain("--engine");
});

import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  watch,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { CLI, runCli, runJson, scratchFolder, startCli } from "../../support/cli.js";
import { reproduciblePart } from "../../support/engines.js";

/** Eight blocks, the last of them only half used. */
const RUN = ["calibrate", "volatility", "--steps", 4, "--engine", "cpu", "--replications", 75_000];
const BLOCKS = Array.from({ length: 8 }, (_, index) => `block-0000000${index}.npy`);

const tableOf = async (...more) => reproduciblePart(await runJson([...RUN, ...more]));
const blocksIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".npy"));
/** A file that is written again gets a new inode and time. */
const stampsOf = (folder, names = blocksIn(folder)) =>
  names.map((name) => statSync(join(folder, name))).map(({ ino, mtimeMs }) => [ino, mtimeMs]);

let straight = {};
beforeAll(async () => {
  straight = await tableOf();
});

test("a larger count extends a store, and another rule or a smaller count only reads it", async () => {
  const folder = join(scratchFolder(), "new", "draws");
  const smaller = await tableOf("--draws", folder, "--replications", 25_001);
  expect(smaller).toEqual(await tableOf("--replications", 25_001));
  const firstStamps = stampsOf(folder);
  expect(await tableOf("--draws", folder)).toEqual(straight);
  expect(readdirSync(folder).sort()).toEqual([...BLOCKS, "manifest.json"]);
  expect(stampsOf(folder).slice(0, 3)).toEqual(firstStamps);

  const stamps = stampsOf(folder);
  const reread = await runJson([...RUN, "--draws", folder, "--r", 1, "--rho", 0.3]);
  expect(reread.simulation.seconds).toBe(0);
  expect(reproduciblePart(reread)).toEqual(await tableOf("--r", 1, "--rho", 0.3));
  const fewer = await runCli([...RUN, "--draws", folder, "--replications", 25_001, "--json"]);
  expect(reproduciblePart(JSON.parse(fewer.stdout))).toEqual(smaller);
  expect(fewer.stderr).toContain("the first 25,001 stored replications; --replications 80000 would use all");
  expect(stampsOf(folder)).toEqual(stamps);
});

test("a run that is killed again and again, in the midst of writing, ends with the straight table", async () => {
  const folder = scratchFolder();
  for (const changes of [1, 2, 5, 7, 10, 12]) {
    const { child, finished } = startCli([...RUN, "--draws", folder, "--threads", 1]);
    let seen = 0;
    const watcher = watch(folder, () => ++seen === changes && child.kill("SIGKILL"));
    await finished;
    watcher.close();
  }
  const { stdout, stderr } = await runCli([...RUN, "--draws", folder, "--json"]);
  expect(reproduciblePart(JSON.parse(stdout))).toEqual(straight);
  expect(stderr).not.toContain("damaged");
  expect(readdirSync(folder).sort()).toEqual([...BLOCKS, "manifest.json"]);
});

test.each([
  ["in one folder", ["all", "all", "all"]],
  ["in folders copied together", ["a", "b", "c"]],
])("three shards %s give the straight table", async (_, names) => {
  const root = scratchFolder();
  const shards = await Promise.all(
    names.map((name, at) => runJson([...RUN, "--draws", join(root, name), "--shard", `${at + 1}/3`])),
  );
  expect(shards.map(({ firstBlock, simulatedBlocks }) => [firstBlock, simulatedBlocks])).toEqual([
    [0, 2],
    [2, 3],
    [5, 3],
  ]);
  const all = join(root, "all");
  for (const name of names) if (name !== "all") cpSync(join(root, name), all, { recursive: true });
  const table = await runJson([...RUN, "--draws", all]);
  expect(table.simulation.seconds).toBe(0);
  expect(reproduciblePart(table)).toEqual(straight);
});

test("damaged and missing blocks are simulated again, and no others", async () => {
  const folder = scratchFolder();
  await tableOf("--draws", folder);
  const [flipped, cut, gone] = [1, 4, 6].map((index) => join(folder, BLOCKS[index]));
  const sound = readFileSync(flipped);
  writeFileSync(flipped, Buffer.from(sound).fill(sound[5000] ^ 1, 5000, 5001));
  truncateSync(cut, 1000);
  rmSync(gone);
  const { stdout, stderr } = await runCli([...RUN, "--draws", folder, "--json"]);
  expect(stderr).toContain(`damaged, and simulated again: ${BLOCKS[1]}; ${BLOCKS[4]}`);
  expect(stderr).toContain("simulated and stored 30,000");
  expect(reproduciblePart(JSON.parse(stdout))).toEqual(straight);
  expect(readFileSync(flipped).equals(sound)).toBe(true);
});

test.skipIf(process.platform === "win32")("a block that does not fit gives one line, and loses no other", async () => {
  const folder = scratchFolder();
  await tableOf("--draws", folder, "--replications", 30_000);
  const stamps = stampsOf(folder);
  const limited = ["-c", 'ulimit -f 100; exec "$@"', "sh", process.execPath, CLI, ...RUN, "--draws", folder];
  const { status, stderr } = spawnSync("sh", limited.map(String), { encoding: "utf8" });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^critval: cannot write .*block-00000003.npy: the file is larger .* resumes\n$/m);
  expect(readdirSync(folder).sort()).toEqual([...BLOCKS.slice(0, 3), "manifest.json"]);
  expect(stampsOf(folder)).toEqual(stamps);
  expect(await tableOf("--draws", folder)).toEqual(straight);
});

test.each([
  [["--seed", "other"], '--seed "critval", not "other"'],
  [["--power", 0.5], "--power 0.25, not 0.5"],
  [["--shard", "0/3"], "--shard must be i/n"],
  [["--shard", "4/3"], "--shard must be i/n"],
  [["--shard", "1/3", "--precision", 0.1], "--shard cannot go with --precision"],
])("%j is refused, and the store is left alone", async (more, message) => {
  const folder = scratchFolder();
  await tableOf("--draws", folder, "--replications", 1);
  const stamps = stampsOf(folder, readdirSync(folder));
  const { status, stderr } = await runCli([...RUN, "--draws", folder, ...more]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stampsOf(folder, readdirSync(folder))).toEqual(stamps);
});

test("a shard needs a folder, and may have no block to fill", async () => {
  expect((await runCli([...RUN, "--shard", "1/2"])).stderr).toContain("--shard needs --draws");
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "draws"));
  const { status, stdout } = await runCli([...RUN, "--shard", "1/20", "--draws", "draws"], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining("nothing to do")]);
});

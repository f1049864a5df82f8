import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli, runJson, scratchFolder } from "../../support/cli.js";
import { withCritvalOnPath } from "../../support/docs.js";
import { reproduciblePart } from "../../support/engines.js";
import { canRun } from "../../support/programs.js";

/** Eight blocks of 240 kB. */
const RUN = ["calibrate", "volatility", "--steps", 4, "--engine", "cpu", "--replications", 80_000];
const OWN_MOUNTS = ["--map-root-user", "--mount"];

/** Runs critval beside a disk of 1 MB that only it sees, and then copies the disk's files to `kept`. */
function withSmallDisk(args, preparation = "") {
  const cwd = scratchFolder();
  const script = `mkdir disk; mount -t tmpfs -o size=1m tmpfs disk || exit 99; ${preparation}
    critval "$@"; status=$?; cp -r disk kept; exit $status`;
  const options = { cwd, env: withCritvalOnPath(cwd), encoding: "utf8" } as const;
  const result = spawnSync("unshare", [...OWN_MOUNTS, "sh", "-c", script, "sh", ...args.map(String)], options);
  return { ...result, kept: join(cwd, "kept") };
}

const FILL = "cat /dev/zero > disk/filler 2> /dev/null";

describe.skipIf(!canRun("unshare", ...OWN_MOUNTS, "mount", "-t", "tmpfs", "tmpfs", "/tmp"))(
  "a disk that is full",
  () => {
    test("in mid-run gives one line, and the run goes on from its finished blocks", async () => {
      const { status, stderr, kept } = withSmallDisk([...RUN, "--draws", "disk", "--threads", 1, "--quiet"]);
      expect(status).toBe(1);
      expect(stderr).toBe(
        "critval: cannot write disk/block-00000004.npy: the disk is full. " +
          "Finished blocks are kept, and the same command resumes\n",
      );
      expect(readdirSync(kept)).toHaveLength(5);
      const resumed = await runCli([...RUN, "--draws", kept, "--json"]);
      expect(resumed.stderr).toContain("read 40,000 stored replications; simulated and stored 40,000");
      expect(reproduciblePart(JSON.parse(resumed.stdout))).toEqual(reproduciblePart(await runJson(RUN)));
    });

    test("from the start leaves no manifest behind", () => {
      const { status, stderr, kept } = withSmallDisk([...RUN, "--draws", "disk", "--quiet"], FILL);
      expect([status, stderr]).toEqual([1, "critval: cannot write disk/manifest.json: the disk is full\n"]);
      expect(readdirSync(kept)).toEqual(["filler"]);
    });

    test("keeps an old output whole, and the result is printed", () => {
      const outputs = ["--out", "disk/t.json", "--plot", "disk/t.svg"];
      const { status, stdout, stderr, kept } = withSmallDisk([...RUN, ...outputs], `echo old > disk/t.json; ${FILL}`);
      expect([status, stderr]).toEqual([1, expect.stringContaining("cannot write disk/t.json: the disk is full")]);
      expect(readdirSync(kept).sort()).toEqual(["filler", "t.json"]);
      expect(readFileSync(join(kept, "t.json"), "utf8")).toBe("old\n");
      expect(JSON.parse(stdout).simulation.replications).toBe(80_000);
    });
  },
);

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { writeFileAtomically } from "../../../src/base/platform/atomic-file.js";
import { scratchFolder } from "../../support/cli.js";

vi.mock("node:fs/promises", async (original) => {
  const real = Object(await original());
  return { ...real, rename: vi.fn(real.rename) };
});
vi.mock("node:timers/promises", () => ({ setTimeout: async () => {} }));

const renames = vi.mocked(rename);
const fault = (code) => Object.assign(new Error(code), { code });

let folder: string;
let path: string;
beforeEach(() => {
  renames.mockReset();
  folder = scratchFolder();
  path = join(folder, "t.json");
  writeFileSync(path, "old");
});

const left = () => readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));

test("a rename that Windows refuses for a while is tried again", async () => {
  for (const code of ["EPERM", "EBUSY", "EACCES"]) renames.mockRejectedValueOnce(fault(code));
  await writeFileAtomically(path, "new");
  expect([renames.mock.calls.length, left()]).toEqual([4, ["new"]]);
});

test.each([
  ["EBUSY", 10, "another program has it open"],
  ["EROFS", 1, "read-only"],
])("%s for good gets %i tries, and leaves the old file alone", async (code, tries, cause) => {
  renames.mockRejectedValue(fault(code));
  await expect(writeFileAtomically(path, "new")).rejects.toThrow(cause);
  expect([renames.mock.calls.length, left()]).toEqual([tries, ["old"]]);
});

test("pieces are written as they come, and a source that fails leaves the old file", async () => {
  async function* pieces(end) {
    yield "é";
    expect(left()).toContain("é");
    yield end();
  }
  await expect(
    writeFileAtomically(
      path,
      pieces(() => Promise.reject(new Error("stop"))),
    ),
  ).rejects.toThrow("stop");
  expect(left()).toEqual(["old"]);
  await writeFileAtomically(
    path,
    pieces(() => Uint8Array.of(33)),
  );
  expect(left()).toEqual(["é!"]);
});

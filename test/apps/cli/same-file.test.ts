import { expect, test, vi } from "vitest";
import { sameFile } from "../../../src/apps/cli/same-file.js";

// NTFS keeps a sequence number in the top 16 bits. Some network drives number no file at all.
vi.mock("node:fs", () => {
  const numbers = { "a.csv": 2n ** 60n + 1n, "A.CSV": 2n ** 60n + 1n, "b.csv": 2n ** 60n + 2n };
  const statSync = (name, options) => {
    const ino = numbers[name] ?? 0n;
    return options?.bigint ? { dev: 1n, ino } : { dev: 1, ino: Number(ino) };
  };
  return { statSync, fstatSync: statSync };
});

test.each([
  ["a.csv", "b.csv", false],
  ["a.csv", "A.CSV", true],
  ["x.csv", "y.csv", false],
  ["x.csv", "./x.csv", true],
])("with Windows' file numbers, %s is %s: %s", (one, other, same) => {
  expect(sameFile(one, other)).toBe(same);
});

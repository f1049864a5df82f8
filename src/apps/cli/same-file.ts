import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { resolve } from "node:path";

/** In bigints, since Windows numbers its files beyond 2^53, where neighbours round to one double. */
export function statOf(file: string | number): BigIntStats | undefined {
  try {
    return typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Whether two names lead to one file. `other` may be a file descriptor. */
export function sameFile(one: string, other: string | number): boolean {
  const [a, b] = [statOf(one), statOf(other)];
  if (a && b && a.ino !== 0n) return a.dev === b.dev && a.ino === b.ino;
  return typeof other === "string" && resolve(one) === resolve(other);
}

export function isStandardOutput(path: string): boolean {
  return path === "-" || path === "/dev/stdout" || sameFile(path, 1);
}

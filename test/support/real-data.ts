import { join } from "node:path";
import { test } from "vitest";

const folder = process.env.CRITVAL_DATA;

/** A test on third-party data, which the project cannot ship. Without CRITVAL_DATA it is reported as skipped. */
export function realDataTest(name, body) {
  if (folder) test(name, body);
  else test.skip(`${name} (skipped: CRITVAL_DATA is not set)`, body);
}

export function realDataPath(file) {
  return join(folder, file);
}

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runJson } from "../../support/cli.js";
import { assemble, INSTALL, PYTHON, printedBy, pythonTest, ROOT, rTest } from "./packages.js";

const folder = mkdtempSync(join(tmpdir(), "critval-test-"));
beforeAll(() => assemble(folder));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the packages and the citation have the project's version", () => {
  const read = (path) => readFileSync(join(ROOT, path), "utf8");
  for (const path of ["bindings/python/pyproject.toml", "bindings/r/DESCRIPTION", "CITATION.cff"]) {
    expect(/^version\W+([\d.]+)/im.exec(read(path))[1], path).toBe(JSON.parse(read("package.json")).version);
  }
});

test("the bundled command drives a browser with no library beside it", async () => {
  const args = ["calibrate", "volatility", "--steps", "3", "--replications", "256", "--engine", "webgpu"];
  const bundled = join(folder, "python/src/critval/_bundle/dist/node/cli.js");
  const printed = await printedBy(process.execPath, [bundled, ...args, "--json"], { cwd: folder });
  expect(JSON.parse(printed).tables).toEqual((await runJson(args)).tables);
});

pythonTest("the Python package passes its own tests", async () => {
  const options = { cwd: join(folder, "python"), env: { CRITVAL_EXAMPLES: join(ROOT, "examples") } };
  expect(await printedBy(PYTHON, ["-m", "pytest", "-q"], options)).toMatch(/^\d+ passed in/m);
});

rTest("the R package passes its own tests", async () => {
  const options = { cwd: join(folder, "r/tests"), env: await INSTALL.r(folder) };
  expect(await printedBy("Rscript", ["testthat.R"], options)).toContain("FAIL 0 | WARN 0 | SKIP 0");
});

// These fetch the dependencies, so they need the npm registry. The git install takes what is committed.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { samplePath } from "../../models/cir/plain.js";
import { scratchFolder } from "../../support/cli.js";
import { examplesOf } from "../../support/docs.js";

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

const TYPED_USE = `
import { calibrate, type Table } from "critval";
const table: Table = await calibrate({ model: { name: "cir", sigma: 0.05 }, rho: [0.2, 0.5] });
export const first: number = table.tables[0].steps[0].criticalValue;
// @ts-expect-error
await calibrate({ model: { name: "cir", dimension: 3 } });
`;

function packed() {
  const folder = scratchFolder();
  const name = run(".", "npm", "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1);
  return join(folder, name);
}

test.each([
  ["npm pack", packed],
  ["a git URL", () => `git+file://${resolve(".")}`],
])("installed from %s, the command and the library work", async (_, source) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", "install", source());

  for (const engine of ["cpu", "webgpu", "webgl"]) {
    const printed = run(
      folder,
      "npx",
      "critval",
      "calibrate",
      "cir",
      "--engine",
      engine,
      "--replications",
      "50",
      "--json",
    );
    expect(JSON.parse(printed).simulation).toMatchObject({ engine, replications: 50 });
  }

  const rates = samplePath({ a: 0.3, b: 0.04, sigma: 0.05, r0: 0.04 }, 300).map((rate) => 100 * rate);
  writeFileSync(join(folder, "rates.csv"), `rate\n${rates.join("\n")}\n`);
  writeFileSync(join(folder, "example.js"), examplesOf("library.md", "js")[0]);
  expect(run(folder, "node", "example.js")).toMatch(/Critical value[\s\S]*sigma: 0\.0[3-6]/);

  writeFileSync(join(folder, "typed.ts"), TYPED_USE);
  const tsc = resolve("node_modules/typescript/bin/tsc");
  expect(run(folder, "node", tsc, "--noEmit", "--strict", "--module", "nodenext", "typed.ts")).toBe("");

  const options = { entryPoints: [join(folder, "typed.ts")], bundle: true, format: "esm", write: false };
  expect((await build({ ...options, platform: "browser" })).outputFiles[0].text).not.toMatch(/from "node:/);
});

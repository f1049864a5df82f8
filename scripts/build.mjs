import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { generate } from "./generate.mjs";
import { writeSchemas } from "./schemas.mjs";
import { buildPage } from "./web.mjs";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const modules = { bundle: true, splitting: true, format: "esm", target: "es2023", logLevel: "warning" };
const library = { ...modules, external: Object.keys(dependencies) };

rmSync("dist", { recursive: true, force: true });
await generate();
await Promise.all([
  build({
    ...library,
    platform: "node",
    entryPoints: { index: "src/index.ts", cli: "src/cli/main.ts" },
    outdir: "dist/node",
  }),
  build({ ...library, platform: "browser", entryPoints: ["src/index.ts"], outdir: "dist/browser" }),
  build({ ...modules, platform: "browser", minify: true, entryPoints: ["harness/runner.ts"], outdir: "dist/runner" }),
  writeSchemas(),
  buildPage(),
]);
chmodSync("dist/node/cli.js", 0o755);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });

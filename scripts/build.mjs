import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { copyFigureFiles } from "./figures.mjs";
import { generate } from "./generate.mjs";
import { writeLicences } from "./licences.mjs";
import { writeSchemas } from "./schemas.mjs";
import { buildPage } from "./web.mjs";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const modules = { bundle: true, splitting: true, format: "esm", target: "es2023", logLevel: "warning" };
const library = { ...modules, external: Object.keys(dependencies) };

rmSync("dist", { recursive: true, force: true });
await generate();
// The page has every library that any other bundle has, but for the renderer of figures.
const [page] = await Promise.all([
  buildPage(),
  build({
    ...library,
    platform: "node",
    entryPoints: { index: "src/index.ts", cli: "src/apps/cli/main.ts" },
    outdir: "dist/node",
  }),
  build({ ...library, platform: "browser", entryPoints: ["src/index.ts"], outdir: "dist/browser" }),
  build({ ...modules, platform: "browser", minify: true, entryPoints: ["harness/runner.ts"], outdir: "dist/runner" }),
  writeSchemas(),
]);
writeLicences(page.metafile, ["dist/third-party-licences.txt", "dist/web/third-party-licences.txt"]);
copyFigureFiles();
chmodSync("dist/node/cli.js", 0o755);
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });

// Installs and builds whatever is missing or out of date. It runs before any dependency exists.
import { execSync } from "node:child_process";
import { isStale } from "./stale.mjs";

// Standard output is kept for the result of the command that follows.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (isStale("node_modules/.package-lock.json", ["package-lock.json"])) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
if (isStale("dist/types/src/index.d.ts", ["src", "harness", "shaders", "wasm", "scripts", "package.json"])) {
  run("npm run --silent build");
}

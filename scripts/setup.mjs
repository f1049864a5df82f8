// Installs and builds whatever is missing or out of date.
import { installDependencies, run } from "./dependencies.mjs";
import { isStale } from "./stale.mjs";

if (isStale("node_modules/.package-lock.json", ["package-lock.json"])) installDependencies();
if (isStale("dist/types/src/index.d.ts", ["src", "harness", "shaders", "wasm", "scripts", "package.json"])) {
  run("npm run --silent build");
}

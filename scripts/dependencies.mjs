// This runs before any dependency exists.
import { execSync } from "node:child_process";

/** Standard output is kept for the result of the command that follows. */
export const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

export function installDependencies() {
  const flags = [
    "--include=dev --ignore-scripts --no-audit --no-fund",
    // naga-wasm asks for Node 24, but runs on 20 as the tests show.
    "--engine-strict=false --loglevel=error",
    // A calling npm hands its own settings down.
    "--dry-run=false --global=false --location=project --prefix=.",
  ];
  run(`npm ci ${flags.join(" ")}`);
}

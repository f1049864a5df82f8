// The benchmark reads counters that the package does not export, so it is bundled from the source.
import { build } from "esbuild";

await build({
  entryPoints: ["bench/main.ts"],
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  packages: "external",
  outdir: "dist/bench",
});
await import("../dist/bench/main.js");

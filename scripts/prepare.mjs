// npm runs this after it installs a clone, and before it packs one, whether or not the build's tools are there.
import { existsSync } from "node:fs";
import { installDependencies } from "./dependencies.mjs";

if (!existsSync("node_modules/esbuild")) installDependencies();
await import("./build.mjs");

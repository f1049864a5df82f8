// One calibration by the clock, in a process of its own, so that any build can be timed and its peak memory read.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const { build, csv, options } = JSON.parse(readFileSync(0, "utf8"));
const { calibrate, readSeries } = await import(pathToFileURL(resolve(build, "dist/node/index.js")).href);
const request = { ...options, engine: "cpu", ...(csv && { fit: readSeries(csv), null: "resample" }) };

// A short run first has the code compiled. The timed one still starts its own threads.
await calibrate({ ...request, replications: Math.ceil(options.replications / 10) });
const began = performance.now();
const table = await calibrate(request);
const rate = (1000 * options.replications) / (performance.now() - began);
console.log(
  JSON.stringify({ rate, megabytes: process.resourceUsage().maxRSS / 1024, null: table.null?.kind ?? "model" }),
);

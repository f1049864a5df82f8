// Bundled, and run in the browser: what the tests need beyond a model's draws.
import { takeContext } from "../../../src/engines/webgl/context.js";
import { WebGlSimulator } from "../../../src/engines/webgl/simulator.js";

/** Runs one pass that writes a texel for each of `count` rows. */
globalThis.runPass = async (source, tables, count) => {
  const inputs = Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, Float32Array.from(table)]));
  const simulator = new WebGlSimulator(takeContext().gl, [{ source, entries: 1, inputs }], 4, [0, 0]);
  return [...(await simulator.run({ first: 0, count }))];
};

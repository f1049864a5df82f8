import { testSameTables } from "./same-table.js";
import { useBrowser } from "./visit.js";

testSameTables(useBrowser(), [
  ["tvica", "webgpu", "resample"],
  ["cir", "webgl", "resample"],
  ["linear", "webgpu", "resample"],
]);

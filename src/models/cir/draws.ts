import type { PhiloxKey } from "../../base/numeric/philox.js";
import { fullRows } from "../../lcp/layout.js";
import type { Resampled } from "../../lcp/pool.js";
import type { Sampler } from "../model.js";
import { PathSampler } from "./path.js";
import { ResampledPaths, scaledTick } from "./resampling.js";
import { FOR_DRAWS, type Precision, Scan } from "./scan.js";
import { type CirSettings, scaledNull } from "./settings.js";

export function cirSampler(
  settings: CirSettings,
  key: PhiloxKey,
  resampled?: Resampled,
  precision: Precision = FOR_DRAWS,
): Sampler {
  const { lengths } = settings;
  const steps = lengths.length - 2;
  const { start, ...law } = scaledNull(settings);
  const paths = resampled ? new ResampledPaths(law, key, resampled.pool[0]) : new PathSampler(law, key);
  const rates = new Float64Array(lengths[steps + 1] + 1);
  const scan = new Scan(lengths, precision, scaledTick(settings, resampled));
  return fullRows(steps, (replication) => {
    paths.fill(rates, replication, start);
    scan.load(rates);
    return {
      risk: (l) => scan.shortfallOf(law, l),
      loss: (j, l) => scan.shortfallOf(scan.windows[j], l),
      statistic: (k) => scan.statistic(k),
      unconverged: () => scan.unconverged,
    };
  });
}

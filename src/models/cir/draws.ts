import type { PhiloxKey } from "../../base/numeric/philox.js";
import { fullRow, STATUS } from "../../lcp/layout.js";
import type { Sampler } from "../model.js";
import { PathSampler } from "./path.js";
import { FOR_DRAWS, type Precision, Scan } from "./scan.js";
import { type CirSettings, scaledNull } from "./settings.js";

export function cirSampler(settings: CirSettings, key: PhiloxKey, precision: Precision = FOR_DRAWS): Sampler {
  const { lengths } = settings;
  const steps = lengths.length - 2;
  const width = fullRow.width(steps);
  const { start, ...law } = scaledNull(settings);
  const paths = new PathSampler(law, key);
  const rates = new Float64Array(lengths[steps + 1] + 1);
  const scan = new Scan(lengths, precision);

  function fillRow(row: Float32Array): void {
    for (let l = 0; l <= steps; l++) {
      scan.reach(l);
      row[fullRow.risk(steps, l)] = scan.shortfallOf(law);
      for (let j = 0; j < l; j++) row[fullRow.loss(steps, j, l)] = Math.min(scan.shortfallOf(scan.windows[j]), 1e38);
    }
    for (let k = 1; k <= steps; k++) row[fullRow.statistic(k)] = scan.statistic(k);
    row[width - 1] = STATUS.PER_UNCONVERGED_FIT * scan.unconverged;
  }

  return (first, count) => {
    const rows = new Float32Array(count * width);
    for (let row = 0; row < count; row++) {
      paths.fill(rates, first + row, start);
      scan.load(rates);
      fillRow(rows.subarray(row * width, (row + 1) * width));
    }
    return rows;
  };
}

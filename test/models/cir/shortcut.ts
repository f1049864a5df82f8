import { keyFromSeed } from "../../../src/base/numeric/philox.js";
import { fullLayout } from "../../../src/lcp/layout.js";
import { cirSampler } from "../../../src/models/cir/draws.js";
import { EXHAUSTIVE } from "../../../src/models/cir/scan.js";

/** The share of statistics more than 0.02 from those of the scan that reads every transition in every fit. */
export function shareMovedByShortcut(settings, replications) {
  const layout = fullLayout(settings.lengths.length - 2);
  const key = keyFromSeed("critval");
  const [quick, exhaustive] = [undefined, EXHAUSTIVE].map((how) =>
    cirSampler(settings, key, undefined, how)(0, replications),
  );
  const moves = [];
  for (let at = 0; at < quick.length; at += layout.columns.length) {
    for (let k = 1; k <= layout.steps; k++) {
      moves.push(Math.abs(layout.statistic(quick, at, k) - layout.statistic(exhaustive, at, k)));
    }
  }
  console.info(`largest move of ${moves.length} statistics: ${Math.max(...moves).toPrecision(2)}`);
  return moves.filter((move) => !(move <= 0.02)).length / moves.length;
}

// Simulated returns for the risk tests. The sampler shares no code with the densities that it is used to check.
import seedrandom from "seedrandom";
import { expect } from "vitest";

export function randomSource(seed) {
  const uniform = seedrandom.xor4096(seed).double;
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  /** With mean 0 and variance 1, by Michael, Schucany and Haas's inverse Gaussian. */
  const nig = (alpha, beta = 0) => {
    const gamma = Math.sqrt(alpha ** 2 - beta ** 2);
    const delta = gamma ** 3 / alpha ** 2;
    const w = normal() ** 2 / (2 * delta * gamma);
    const larger = 1 + w + Math.sqrt(w * (w + 2));
    const v = (delta / gamma) * (uniform() * (1 + larger) < 1 ? larger : 1 / larger);
    return beta * (v - delta / gamma) + Math.sqrt(v) * normal();
  };
  return { uniform, normal, nig };
}

export function weekdays(count) {
  const monday = Date.UTC(2001, 0, 1);
  return Array.from({ length: count }, (_, day) =>
    new Date(monday + 86_400_000 * (day + 2 * Math.floor(day / 5))).toISOString().slice(0, 10),
  );
}

/** Dated returns: a fixed mix of NIG(1.5, 0) sources, each scaled by `volatility(day)`. */
export function market({ assets = 3, days = 600, seed = "market", volatility = (_day) => 0.01 } = {}) {
  const random = randomSource(seed);
  const each = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const mixing = each(assets, (i) =>
    each(assets, (j) => Number(i === j) + (0.6 * random.uniform()) / Math.sqrt(assets)),
  );
  const sources = each(assets, () => each(days, (day) => volatility(day) * random.nig(1.5)));
  const values = mixing.map((row) => each(days, (day) => row.reduce((sum, a, j) => sum + a * sources[j][day], 0)));
  return { series: { dates: weekdays(days), names: each(assets, (i) => `S${i + 1}`), values }, mixing };
}

export function csvOf({ dates, names, values }) {
  const rows = dates.map((date, row) => [date, ...values.map((column) => column[row])]);
  return `${[["date", ...names], ...rows].join("\n")}\n`;
}

/** Few replications keep the tests short; the checks allow for the noise that they leave, or do not feel it. */
export const QUICK = { engine: "cpu", threads: 1, replications: 4000 };

export function expectNear(actual, expected, relative) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected),
  );
}

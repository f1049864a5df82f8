import { lines, normals, walk, weekdays } from "./read/sample.js";

export const COUNT = 300;
export const dates = weekdays(COUNT);
export const [P, Q] = [walk(COUNT, 50), walk(COUNT, 80)];

export const noise = (seed, count = COUNT) => Array.from({ length: count }, normals(String(seed)));
export const volumes = (seed) => noise(seed).map((x) => Math.round(2e6 * Math.exp(0.4 * x)));
export const yields = (prices) => prices.map((price) => Number((150 / price).toFixed(4)));

/** A CSV file of named columns. */
export function fileOf(columns, days = dates) {
  const rows = days.map((date, at) => [date, ...Object.values(columns).map((column) => column[at])].join());
  return lines(["date", ...Object.keys(columns)].join(), rows);
}

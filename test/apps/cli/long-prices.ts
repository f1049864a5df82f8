import { writeFileSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";

/** A file of one price a minute, whose volatility never changes: every look back then runs far up the ladder. */
export function writeLongPrices(folder, rows) {
  const random = seedrandom("long prices");
  let price = 100;
  const lines = Array.from({ length: rows }, (_, row) => {
    price *= Math.exp(0.001 * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()));
    return `${new Date(Date.UTC(2020, 0, 1, 0, row)).toISOString().slice(0, 16)},${price.toFixed(5)}\n`;
  });
  const path = join(folder, "prices.csv");
  writeFileSync(path, `time,price\n${lines.join("")}`);
  return path;
}

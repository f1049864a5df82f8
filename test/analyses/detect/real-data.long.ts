import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { calibrate, detect, readSeries } from "../../../src/index.js";
import { realDataPath, realDataTest } from "../../support/real-data.js";
import { asRolled } from "./samples.js";

const CASES = [
  ["cir", "DTB3.csv", { from: "1998-01-02", to: "2009-05-13", nonpositive: "drop" }],
  ["tvica", "dow10.csv", { from: "2002", to: "2007-01" }],
  ["volatility", "dow10.csv", { columns: ["IBM"] }],
];

for (const [model, file, options] of CASES as [never, string, object][]) {
  realDataTest(`on ${file}, rolling ${model} agrees with single dates, at 50 of them`, async () => {
    const table = await calibrate({ model, replications: 400, level: 0.05, engine: "cpu" });
    const given = { ...options, table, series: readSeries(readFileSync(realDataPath(file))) };
    const { results } = await detect({ ...given, rolling: true });
    expect(results.length).toBeGreaterThanOrEqual(1000);
    for (const result of results.filter((_, at) => at % Math.floor(results.length / 50) === 0)) {
      const [single] = (await detect({ ...given, at: result.date })).results;
      expect(result).toEqual(asRolled(single));
    }
  });
}

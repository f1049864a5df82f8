import { expect, test } from "vitest";
import { distributionFault, distributionOf, pValuesOf } from "../../src/lcp/p-values.js";
import { simulate, statisticsOf } from "../support/engines.js";

const COUNT = 4000;

test.each([
  { name: "cir", m0: 10, growth: 1.5, steps: 3 },
  { name: "volatility", steps: 5 },
])("$name: the stored distribution gives the p-values that all the draws would", async (model) => {
  const simulation = await simulate(model, COUNT, { threads: 1 });
  const { steps } = model;
  const all = statisticsOf(simulation);
  const columns = Array.from({ length: steps }, (_, k) => all.filter((_, at) => at % steps === k).sort());
  const exceeding = (value, k) => COUNT - (columns[k].findLastIndex((other) => other < value) + 1);
  const ranks = Array.from(all, (value, at) => exceeding(value, at % steps));
  const distribution = distributionOf(simulation.draws);
  const fresh = statisticsOf(await simulate(model, 200, { threads: 1, seed: "data" }));
  // Between two ranks of the grid lie at most half as many draws again, so a count there is binomial about its line.
  const expectNear = (p, count) => expect(Math.abs(p * (COUNT + 1) - count)).toBeLessThan(1 + 4 * Math.sqrt(count / 8));

  for (let draw = 0; draw < 200; draw++) {
    const allowed = 1 + (draw % steps);
    const statistics = Array.from(fresh.subarray(draw * steps, draw * steps + allowed));
    const found = pValuesOf(distribution, statistics);
    const own = statistics.map((value, k) => 1 + exceeding(value, k));
    for (const [k, rank] of own.entries()) expectNear(found.steps[k], rank);
    const smallest = Math.round(Math.min(...found.steps) * (COUNT + 1));
    const reaching = columns[0].filter((_, other) =>
      ranks.slice(other * steps, other * steps + allowed).some((rank) => rank <= smallest),
    );
    expectNear(Math.min(...found.adjusted), Math.max(smallest, reaching.length));
  }
});

test("p-values run from 1/(N + 1) to 1, and a default table's distribution takes a few kilobytes", async () => {
  const distribution = distributionOf((await simulate({ name: "volatility" }, 20_000, { threads: 1 })).draws);
  expect(pValuesOf(distribution, [1e9])).toEqual({ steps: [1 / 20_001], adjusted: [expect.closeTo(1 / 20_001, 12)] });
  expect(pValuesOf(distribution, [0, 0])).toEqual({ steps: [1, 1], adjusted: [1, 1] });
  expect(JSON.stringify(distribution, null, 2).length).toBeLessThan(8000);
  expect(distributionFault(distribution, 14)).toBeUndefined();
  expect(distributionFault({ ...distribution, ranks: "1 2" }, 14)).toMatch(/distribution must have/);
});

test.each([1, 2, 5])("a table of %i draws has a distribution", async (count) => {
  const distribution = distributionOf((await simulate({ name: "volatility", steps: 2 }, count, { threads: 1 })).draws);
  expect(distributionFault(distribution, 2)).toBeUndefined();
  expect(Math.min(...pValuesOf(distribution, [1e9, 1e9]).adjusted)).toBeGreaterThanOrEqual(1 / (count + 1) - 1e-12);
});

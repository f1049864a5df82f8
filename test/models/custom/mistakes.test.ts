import { describe, expect, test } from "vitest";
import poisson from "../../../examples/poisson.mjs";
import { calibrate, defineModel, detect, InputError } from "../../../src/index.js";
import { counts, plainPoisson } from "./samples.js";

const QUICK = { steps: 3, replications: 40, engine: "cpu" };
const { random: captured } = Math;
const meanOf = (values) => plainPoisson.fit(values).rate;
const withSums = (sums) => ({ sums: { ...poisson.sums, ...sums } });

async function expectOneLine(running, pattern) {
  const error = await running.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(pattern);
  expect(error.message).not.toContain("\n");
}

describe("a mistake gets one line, with its function and its replication", () => {
  test.each([
    [{ simulate: () => JSON.parse("{") }, /^poisson: simulate failed in trial replication 0: .*JSON/],
    [
      { simulate: (random) => [random.normal()] },
      /simulate returned 1 value in trial replication 0: it was asked for 200/,
    ],
    [
      { simulate: (random) => Array.from({ length: 200 }, () => random.poisson(3)) },
      /simulate returned 200 values in replication 0: it was asked for 48/,
    ],
    ...[(random) => random.normal(0, 3), (random) => random.uniform(2), (random) => random.gamma(2, 3)].map((draw) => [
      { simulate: (random, length) => Array.from({ length }, () => draw(random)) },
      /simulate failed in trial replication 0: random.* takes no .*: write /,
    ]),
    [{ simulate: async () => [] }, /simulate returned a promise/],
    [
      { simulate: (random, length) => Array.from({ length }, () => random.poisson(-1)) },
      /simulate failed.*random.poisson\(-1\)/,
    ],
    [
      { simulate: (random, length) => Array.from({ length }, () => Math.sqrt(random.normal())) },
      /simulate returned NaN at index \d+ in/,
    ],
    [
      { simulate: (_, length) => Array.from({ length }, () => Math.random()) },
      /simulate failed in .*replication 0: Math.random/,
    ],
    [{ simulate: (_, length) => Array.from({ length }, captured) }, /simulate drew nothing from random.*Math.random/],
    [
      { simulate: (random, length) => Array.from({ length }, () => random.uniform() + captured()) },
      /simulate gave two different series/,
    ],
    [{ fit: (values) => ({ rate: meanOf(values) + Math.random() / 1e9 }) }, /fit failed in .*Math.random/],
    [
      { fit: (values) => ({ rate: values.length < 9 && values[0] === 3 ? Number.NaN : meanOf(values) }) },
      /fit returned rate = NaN in replication \d+$/,
    ],
    [{ fit: meanOf }, /fit returned \d.*must return an object/],
    [
      { fit: (values) => ({ rate: 1.1 * meanOf(values) }) },
      /fit is not the maximum in replication 0: on 20 observations/,
    ],
    [{ fit: (values) => ({ rate: 1.1 * meanOf(values) }), truth: undefined }, /fit is not the maximum/],
    [{ fit: (values) => ({ rate: meanOf(values.subarray(0, 5)) }) }, /fit is not the maximum/],
    [
      { logLikelihood: (values, { lambda }) => values.length * lambda },
      /logLikelihood returned NaN at the fit to 200 observations/,
    ],
    [{ fit: () => ({ rate: 3 }) }, /fit is not the maximum/],
    [
      { logLikelihood: (values, fit) => plainPoisson.logLikelihood(values, fit) / values.length },
      /logLikelihood does not grow with the segment.*not their mean/,
    ],
    [{ logLikelihood: () => undefined }, /logLikelihood returned undefined/],
    [{ truth: () => ({ lambda: 3 }) }, /truth returned.*names of a fit, rate/],
    [{ truth: () => ({ rate: 0 }) }, /-Infinity at the truth in replication 0/],
    [withSums({ terms: ([y]) => y }), /sums.terms returned \d+ for \[\d+\].*list of 1 finite number/],
    [withSums({ terms: ([y]) => [y, Math.log(y)] }), /sums.terms returned \[0, -Infinity\]/],
    [withSums({ terms: ([y]) => [2 * y] }), /sums disagrees with fit and logLikelihood in replication 0/],
    [withSums({ fit: ([total], n) => ({ rate: total / (n - 3) }) }), /sums.fit is not the maximum/],
  ])("case %#: $1", async (change, pattern) => {
    await expectOneLine(calibrate({ model: { ...plainPoisson, ...change }, ...QUICK }), pattern);
    expect(Math.random).toBe(captured);
  });

  test("on data, with the date in place of the replication", async () => {
    const series = { values: [counts().with(190, 2.5)] };
    await expectOneLine(
      detect({ model: poisson, series, ...QUICK }),
      /sums.terms failed on the data up to row 200: 2.5 is not a count/,
    );
  });
});

test.each([
  [{ name: "" }, /needs a name/],
  [{ fit: undefined }, /fit must be a function/],
  [{ loglikelihood: () => 0 }, /loglikelihood should be logLikelihood/],
  [{ lags: 1.5 }, /lags must be a whole number/],
  [{ settings: { steps: 1 } }, /cannot be called steps/],
  [{ settings: { rate: null } }, /settings.rate must be/],
  [withSums({ wgsl: "fn fit() {}" }), /sums.wgsl lacks fn draw, terms/],
])("defineModel refuses %j", (change, pattern) => {
  expect(() => defineModel({ ...plainPoisson, ...change })).toThrow(pattern);
});

test.each([
  [{ model: { ...plainPoisson, name: "cir" } }, /name of a built-in model/],
  [{ set: { lambda: 1 } }, /no setting "lambda": it has rate/],
  [{ set: { rate: "high" } }, /--set rate must be a number/],
  [{ sigma: 1 }, /--sigma is for cir.*--set/],
  [{ model: "linear", set: {} }, /set is for a model of one's own/],
  [{ null: "resample" }, /always simulates itself/],
  [{ model: { ...plainPoisson, truth: undefined }, rho: 0.5 }, /has no truth\(\).*--level/],
])("calibrate refuses %j", (options, pattern) =>
  expectOneLine(calibrate({ model: plainPoisson, ...QUICK, ...options }), pattern),
);

test("a fit that sorts its values in place harms nothing, and the level rule needs no truth", async () => {
  const sorting = { ...plainPoisson, truth: undefined, fit: (values) => plainPoisson.fit(values.sort()) };
  const [one, other] = await Promise.all([sorting, plainPoisson].map((model) => calibrate({ model, ...QUICK })));
  expect(one.tables).toEqual(other.tables);
});

test("a fit that is always on its bound is no mistake", async () => {
  const table = await calibrate({ model: plainPoisson, set: { rate: 1e-5 }, ...QUICK });
  expect(table.simulation.unconverged).toBe(0);
});

test("fits that say that they did not converge are counted", async () => {
  const model = {
    ...plainPoisson,
    fit: (values) => ({ ...plainPoisson.fit(values), converged: values.length !== 21 }),
  };
  expect((await calibrate({ model, ...QUICK, steps: 1 })).simulation.unconverged).toBe(QUICK.replications);
});

test("a fitted null that cannot be simulated is named", async () => {
  const simulate = (random, length, { rate }) => Array.from({ length }, () => random.poisson(5 - rate));
  const series = { values: [Array.from({ length: 100 }, (_, at) => 8 + 2 * (at % 2))] };
  await expectOneLine(
    detect({ model: { ...plainPoisson, simulate }, series, ...QUICK }),
    /with rate = 9 \(see --set\)/,
  );
});

test("a variate may be handed to map", async () => {
  const simulate = (random, length) => new Float64Array(length).map(random.uniform).map((x) => Math.floor(6 * x));
  const table = await calibrate({ model: { ...plainPoisson, simulate }, ...QUICK });
  expect(table.simulation.replications).toBe(QUICK.replications);
});

import { expect, test } from "vitest";
import { gammaP, gammaQ } from "../../../src/base/numeric/gamma.js";
import { randomFor } from "./samples.js";

const COUNT = 40_000;
/** Kolmogorov and Smirnov's point at 0.01%, which is on the safe side for counts. */
const MAX_DISTANCE = Math.sqrt(-Math.log(0.0001 / 2) / (2 * COUNT));

test.each([
  ["uniform", undefined, (x) => x],
  ["normal", undefined, (x) => 0.5 + 0.5 * Math.sign(x) * gammaP(0.5, (x * x) / 2)],
  ...[0.2, 1, 7.5].map((shape) => ["gamma", shape, (x) => gammaP(shape, x)]),
  ...[0.05, 3, 29.9, 30, 5000].map((mean) => ["poisson", mean, (count) => gammaQ(count + 1, mean)]),
])("random.%s(%s) has its law", (name, argument, distribution) => {
  const random = randomFor(`${name} ${argument}`);
  const sorted = Float64Array.from({ length: COUNT }, () => random[name](argument)).sort();
  const distances = sorted.map((x, at) => (x === sorted[at + 1] ? 0 : Math.abs((at + 1) / COUNT - distribution(x))));
  expect(distances.reduce((most, distance) => Math.max(most, distance))).toBeLessThan(MAX_DISTANCE);
});

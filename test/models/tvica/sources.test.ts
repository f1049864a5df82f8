import { expect, test } from "vitest";
import { bestScale, inverseGaussian, sampleSources } from "../../../src/models/tvica/sources.js";
import { KEY, mean, standardError } from "./series.js";

const SHAPES = [
  [1.5, 0],
  [0.3, 0],
  [20, 0],
  [2, -1.2],
  [1e6, 0],
];
const columns = sampleSources(SHAPES, 200_000, KEY, 0);

function expectMean(values, expected) {
  expect(Math.abs(mean(values) - expected)).toBeLessThan(5 * standardError(values));
}

test.each(SHAPES.map((shape, index) => [...shape, columns[index]]))(
  "NIG(%s, %s) has the moments of its closed form, and its best scale solves the score equation",
  (alpha, beta, values) => {
    const gammaSquared = alpha ** 2 - beta ** 2;
    const deltaGamma = gammaSquared ** 2 / alpha ** 2;
    const moments = [0, 1, (3 * beta) / gammaSquared, 3 + (3 * (1 + (4 * beta ** 2) / alpha ** 2)) / deltaGamma];
    moments.forEach((moment, index) => {
      expectMean(
        values.map((value) => value ** (index + 1)),
        moment,
      );
    });
    const scale = bestScale([alpha, beta]);
    expectMean(
      values.map((value) => 2 * scale * value * Math.tanh(scale * value)),
      1,
    );
  },
);

test("the default source's best scale is that of the independent prototype", () => {
  expect(bestScale([1.5, 0])).toBeCloseTo(0.909812, 6);
});

test("sources are independent of each other, in size too", () => {
  const centred = columns.map((column) => {
    const centre = mean(column.map(Math.abs));
    return column.map((value) => Math.abs(value) - centre);
  });
  expectMean(
    centred[0].map((value, t) => value * centred[1][t]),
    0,
  );
  expectMean(
    centred[0].subarray(1).map((value, t) => value * centred[0][t]),
    0,
  );
});

test("an inverse Gaussian variate is positive with a mean of 1e8, and at a normal draw of exactly 0", () => {
  const [centre, shape] = [1e8, 1];
  const draw = (normal, uniform) => inverseGaussian(centre, centre / (2 * shape), normal, uniform);
  // As the mean grows, the variate tends to shape / normal².
  for (const normal of [0.1, 1, -6]) expect(draw(normal, 0.5) * normal ** 2).toBeCloseTo(shape, 4);
  for (const uniform of [2 ** -24, 1 - 2 ** -24]) expect(draw(0, uniform)).toBe(centre);
});

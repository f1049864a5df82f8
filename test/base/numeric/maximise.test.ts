import { expect, test } from "vitest";
import { maximise } from "../../../src/base/numeric/maximise.js";

test.each([1e-9, 1e-3, 1, 1e5])("finds a normal fit with variance %d, from a start that is far off", (variance) => {
  const sd = Math.sqrt(variance);
  const objective = ([mean, square]) => -50 * (Math.log(square) + (variance + (mean - 2 * sd) ** 2) / square);
  const { point, value, converged } = maximise(objective, [0, 1], { lower: [-Infinity, 0] });
  expect(converged).toBe(true);
  expect(objective([2 * sd, variance]) - value).toBeLessThan(1e-5);
  expect(point[1] / variance).toBeCloseTo(1, 2);
});

test("ends exactly on a bound, and never looks beyond one", () => {
  const objective = ([x, y]) => {
    expect(x >= 0 && y >= -1 && y <= 1).toBe(true);
    return -((x + 1) ** 2) - (y - 0.25 - x) ** 2;
  };
  const { point, converged } = maximise(objective, [3, 5], { lower: [0, -1], upper: [Infinity, 1] });
  expect(point).toEqual([0, expect.closeTo(0.25, 3)]);
  expect(converged).toBe(true);
});

test("says when there is no peak to reach", () => {
  expect(maximise(([x]) => x, [1]).converged).toBe(false);
  expect(maximise(() => Number.NaN, [1])).toMatchObject({ converged: false, value: -Infinity });
});

test("refuses bounds that do not fit the start", () => {
  expect(() => maximise(() => 0, [1, 2], { lower: [0] })).toThrow(/bounds of that length/);
  expect(() => maximise(() => 0, [1], { lower: [2], upper: [1] })).toThrow(/below its upper/);
});

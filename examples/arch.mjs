// ARCH(1): y is normal with variance omega + alpha · (the y before)². It has no closed-form fit, so every split is a
// search, and long windows are slow: critval detect ./arch.mjs prices.csv --transform log-diff --steps 6
import { defineModel, maximise } from "critval";

const BURN_IN = 50;

function logLikelihood(values, { omega, alpha }) {
  let sum = 0;
  for (let t = 1; t < values.length; t++) {
    const variance = omega + alpha * values[t - 1] * values[t - 1];
    sum -= 0.5 * (Math.log(variance) + (values[t] * values[t]) / variance);
  }
  return sum;
}

export default defineModel({
  name: "arch",
  settings: { omega: 1, alpha: 0.3 },
  lags: 1,

  simulate(random, length, { omega, alpha }) {
    const values = new Float64Array(BURN_IN + length);
    for (let t = 1; t < values.length; t++) values[t] = Math.sqrt(omega + alpha * values[t - 1] ** 2) * random.normal();
    return values.subarray(BURN_IN);
  },
  truth: ({ omega, alpha }) => ({ omega, alpha }),

  logLikelihood,
  fit(values) {
    const square = values.reduce((sum, y) => sum + y * y, 0) / values.length;
    if (square === 0) throw new Error("the series stands at zero, and has no variance to fit");
    const { point, converged } = maximise(
      ([omega, alpha]) => logLikelihood(values, { omega, alpha }),
      [0.7 * square, 0.3],
      { lower: [1e-6 * square, 0], upper: [Infinity, 1], tolerance: 1e-4 },
    );
    return { omega: point[0], alpha: point[1], converged };
  },
});

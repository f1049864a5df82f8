// The smallest and the largest sizes that each model's options allow. The tvica kernels have their own test.
export const EXTREMES = [
  { name: "cir", lengths: [5, 6, 10] },
  { name: "cir", a: 5, b: 0.05, sigma: 0.1, lengths: Array.from({ length: 61 }, (_, k) => 200 + 100 * k) },
  { name: "linear", intercept: false, lengths: [3, 4, 6] },
  { name: "linear", lags: 4, regressors: 3, lengths: [80, 100, 20_000] },
  { name: "volatility", steps: 1 },
  { name: "volatility", steps: 59, growth: 1.134 },
];

// Counts with a rate that may change: critval detect ./poisson.mjs counts.csv
export default {
  name: "poisson",
  settings: { rate: 3 },

  simulate: (random, length, { rate }) => Array.from({ length }, () => random.poisson(rate)),
  truth: ({ rate }) => ({ rate }),

  // The likelihood needs only the total count.
  sums: {
    terms([count]) {
      if (!Number.isInteger(count) || count < 0) throw new Error(`${count} is not a count`);
      return [count];
    },
    fit: ([total], n) => ({ rate: total / n }),
    logLikelihood: ([total], n, { rate }) => (total > 0 ? total * Math.log(rate) : 0) - n * rate,

    wgsl: `
      fn draw(t: u32) -> f32 { return random_poisson(settings.rate); }
      fn terms(t: u32) -> Sums { return Sums(value(t)); }
      fn fit(sums: Sums, n: f32) -> Fit { return Fit(sums[0] / n); }

      // Less its value at the null's rate, which changes no ratio and keeps it small enough for single precision.
      fn log_likelihood(sums: Sums, n: f32, fitted: Fit) -> f32 {
        if (fitted.rate == 0.0) {
          return select(n * settings.rate, -1e37, sums[0] > 0.0);
        }
        return sums[0] * log(fitted.rate / settings.rate) - n * (fitted.rate - settings.rate);
      }`,
  },
};

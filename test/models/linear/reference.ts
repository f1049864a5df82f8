// From an independent double-precision prototype (C, NumPy) with its own random numbers.

export const LINEAR_NULLS = [
  {
    model: {
      name: "linear",
      intercept: true,
      lags: 0,
      lengths: [20, 25, 31, 39, 48, 61, 76, 95, 119, 149, 186, 232, 291, 363, 454, 568, 710],
    },
    replications: 20000,
    statisticMean: [1.756, 1.73, 1.791, 1.723, 1.831, 1.792, 1.82, 1.843, 1.864, 1.851, 1.861, 1.902, 1.9, 1.911, 1.91],
    statisticSd: [1.35, 1.33, 1.33, 1.29, 1.32, 1.31, 1.3, 1.3, 1.32, 1.28, 1.3, 1.31, 1.29, 1.31, 1.3],
    tables: [
      {
        rule: "level",
        level: 0.05,
        criticalValues: [
          7.607, 7.407, 7.632, 7.241, 7.45, 7.23, 7.343, 7.405, 7.444, 7.18, 7.501, 7.358, 7.354, 7.383, 7.417,
        ],
        standardErrors: [0.096, 0.16, 0.14, 0.11, 0.15, 0.12, 0.2, 0.14, 0.15, 0.13, 0.13, 0.12, 0.14, 0.14, 0.16],
      },
      {
        rule: "cumulative",
        r: 0.5,
        rho: 0.5,
        riskBound: 0.9062,
        criticalValues: [
          7.562, 7.161, 7.326, 6.752, 6.83, 6.618, 6.312, 6.176, 6.256, 5.677, 5.809, 5.559, 5.283, 5.174, 4.064,
        ],
        standardErrors: [
          0.11, 0.15, 0.14, 0.094, 0.14, 0.14, 0.1, 0.089, 0.084, 0.088, 0.096, 0.057, 0.061, 0.06, 0.041,
        ],
      },
    ],
  },
  {
    model: { name: "linear", intercept: false, lags: 0, lengths: [20, 25, 31, 39, 48, 61, 76, 95, 119, 149, 186, 232] },
    replications: 20000,
    statisticMean: [0.8726, 0.8688, 0.9377, 0.9073, 0.9865, 0.9808, 1.01, 1.04, 1.051, 1.054],
    statisticSd: [0.94, 0.908, 0.944, 0.921, 0.958, 0.953, 0.971, 0.981, 0.97, 0.977],
    tables: [
      {
        rule: "level",
        level: 0.05,
        criticalValues: [5.111, 4.77, 4.935, 4.918, 5.103, 4.961, 5.155, 5.208, 5.121, 5.116],
        standardErrors: [0.085, 0.11, 0.081, 0.098, 0.075, 0.078, 0.074, 0.089, 0.096, 0.095],
      },
      {
        rule: "cumulative",
        r: 0.5,
        rho: 0.5,
        riskBound: 0.5705,
        criticalValues: [4.56, 4.22, 4.22, 4.11, 3.968, 3.844, 3.751, 3.631, 3.409, 2.361],
        standardErrors: [0.15, 0.065, 0.097, 0.11, 0.076, 0.067, 0.07, 0.056, 0.045, 0.035],
      },
    ],
  },
  {
    model: {
      name: "linear",
      intercept: true,
      lags: 1,
      ar: [0.5],
      lengths: [20, 25, 31, 39, 48, 61, 76, 95, 119, 149, 186, 232],
    },
    replications: 20000,
    statisticMean: [2.752, 2.63, 2.709, 2.558, 2.645, 2.609, 2.603, 2.62, 2.607, 2.609],
    statisticSd: [1.77, 1.71, 1.69, 1.61, 1.62, 1.6, 1.58, 1.57, 1.56, 1.54],
    tables: [
      {
        rule: "level",
        level: 0.05,
        criticalValues: [9.599, 9.157, 9.015, 8.567, 8.758, 8.491, 8.35, 8.545, 8.349, 8.101],
        standardErrors: [0.17, 0.16, 0.11, 0.14, 0.13, 0.094, 0.082, 0.13, 0.082, 0.092],
      },
      {
        rule: "cumulative",
        r: 0.5,
        rho: 0.5,
        riskBound: 1.181,
        criticalValues: [8.966, 8.394, 7.817, 7.267, 7.061, 6.668, 6.25, 6.049, 5.678, 4.51],
        standardErrors: [0.15, 0.15, 0.089, 0.11, 0.092, 0.085, 0.062, 0.065, 0.052, 0.04],
      },
    ],
  },
];

/** At the last date of each file. */
export const LINEAR_DATA = [
  {
    file: "classic/nile.csv",
    model: { name: "linear" },
    lengths: [20, 25, 31, 39, 48, 61, 76, 95],
    statistics: [1.3235, 0.9967, 1.1579, 1.7421, 7.079, 24.277],
  },
  {
    file: "classic/real-interest.csv",
    model: { name: "linear" },
    lengths: [20, 25, 31, 39, 48, 61, 76, 95],
    statistics: [12.422, 18.9, 12.695, 11.923, 16.306, 22.743],
  },
  {
    file: "classic/ibm-realised.csv",
    model: { name: "linear", transform: "log", lags: 1 },
    lengths: [20, 25, 31, 39, 48, 61, 76, 95, 119, 149, 186, 232, 291, 363, 454, 568, 710],
    statistics: [
      3.5915, 5.2548, 4.5534, 8.994, 3.5669, 1.0467, 5.1235, 9.8141, 1.9366, 8.0969, 13.781, 2.6599, 4.9953, 11.464,
      5.9057,
    ],
  },
];

/** Twice the statistic's 10%, 5% and 1% points on the lengths 4000, 5000, 6250: a trimming of 0.4. */
export const SUP_LR_POINTS = [
  { intercept: false, prototype: [5.02, 6.46, 9.61], andrews: [4.99, 6.4, 9.81] },
  { intercept: true, prototype: [7.51, 9.06, 12.5], andrews: [7.47, 9.13, 12.91] },
];

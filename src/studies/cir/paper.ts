// The figures that the paper prints.

export const PAPER = "Guo and Härdle (2010), Adaptive interest rate modelling, SFB 649 Discussion Paper 2010-029";

export const PARAMETERS = ["a", "b", "sigma"] as const;

/** Table 1: each lasts 500 observations. */
export const REGIMES = [
  { a: 0.2, b: 0.04, sigma: 0.03 },
  { a: 0.5, b: 0.06, sigma: 0.1 },
  { a: 0.8, b: 0.01, sigma: 0.07 },
];

/** Section 4: the estimates jump about this many observations after the parameters do. */
export const DELAY = 50;

export const PERIOD = { from: "1998-01-02", to: "2009-05-13", observations: 2840 };

/** Table 2: mean, standard deviation, skewness and excess kurtosis. */
export const MOMENTS = { rate: [0.0319, 0.0176, -0.1159, -1.4104], change: [-1.764e-5, 0.0006, -0.7467, 34.4856] };

/** Table 3. */
export const FITS = [
  { from: PERIOD.from, to: PERIOD.to, a: 0.2657, b: 0.0153, sigma: 0.0944 },
  { from: PERIOD.from, to: "2007-07-31", a: 0.1424, b: 0.0252, sigma: 0.0428 },
  { from: "2007-07-31", to: PERIOD.to, a: 3.6792, b: 0.0081, sigma: 0.228 },
];

export const HORIZONS = [1, 10];

/** Table 4: mean absolute errors at each of the horizons. */
export const ERRORS = [
  { window: 250, adaptive: [4.7409e-4, 0.0201], moving: [4.7851e-4, 0.1868] },
  { window: 500, adaptive: [4.8516e-4, 0.0215], moving: [4.4181e-4, 1.0032] },
  { window: 750, adaptive: [4.9649e-4, 0.0232], moving: [4.1681e-4, 1.8054] },
];

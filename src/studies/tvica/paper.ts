// The figures that the paper prints.

export const PAPER = "Chen, Chen and Härdle (2011), TVICA, SFB 649 Discussion Paper 2011-054";

export const STOCKS = ["HD", "HPQ", "IBM", "INTC", "JNJ", "JPM", "KFT", "KO", "MCD", "MMM"];

/** Section 1: the root mean square error of the sources, over all observations and after the change. */
export const DEMO_ERRORS = { static: [0.886, 1.196], timeVarying: [0.201, 0.16] };

/** Table 1, in per cent: all rejections under HOMO, and otherwise the first rejections at steps 1 to 4. */
export const POWER = [
  { r: 0.1, rho: 0.1, HOMO: 0.6, JPLF: [0, 0, 100, 0], JPEM: [0, 0, 99.2, 0.8], SLEM: [0, 5.9, 93.1, 1] },
  { r: 0.5, rho: 0.1, HOMO: 0.6, JPLF: [0, 0, 100, 0], JPEM: [0, 0, 99.4, 0.6], SLEM: [0, 6.8, 92.4, 0.8] },
  { r: 1, rho: 0.1, HOMO: 0.7, JPLF: [0, 0, 100, 0], JPEM: [0, 0, 99.4, 0.6], SLEM: [0, 7.9, 91.3, 0.8] },
  { r: 0.1, rho: 0.5, HOMO: 4.9, JPLF: [0.1, 0, 99.9, 0], JPEM: [0, 0.1, 99.5, 0.4], SLEM: [0.2, 32.4, 67.4, 0] },
  { r: 0.5, rho: 0.5, HOMO: 5.9, JPLF: [0.1, 0.1, 99.8, 0], JPEM: [0, 0.2, 99.5, 0.3], SLEM: [0.2, 34.4, 65.4, 0] },
  { r: 1, rho: 0.5, HOMO: 8.3, JPLF: [0.1, 0.1, 99.8, 0], JPEM: [0, 0.2, 99.6, 0.2], SLEM: [0.2, 36.1, 63.7, 0] },
  { r: 0.1, rho: 1, HOMO: 15.3, JPLF: [0.2, 0.4, 99.4, 0], JPEM: [0, 0.4, 99.5, 0.1], SLEM: [0.2, 49.5, 50.3, 0] },
  { r: 0.5, rho: 1, HOMO: 20.3, JPLF: [0.2, 0.4, 99.4, 0], JPEM: [0, 0.6, 99.4, 0], SLEM: [0.2, 52.6, 47.2, 0] },
  { r: 1, rho: 1, HOMO: 26.8, JPLF: [0.2, 0.7, 99.1, 0], JPEM: [0, 0.8, 99.2, 0], SLEM: [0.4, 56.4, 43.2, 0] },
];

/** Table 2 and Figure 4. Each rule has r = ρ. */
export const STOCK_DATES = [
  {
    date: "2007-08-01",
    statistics: [74.36, 76.62, 66.86, 77.52, 72.79],
    length: 610,
    volatility: "stable near 0.030",
    criticalValues: [
      { rho: 0.5, null: "fitted", values: [107.23, 98.4, 93.15, 89.64, 86.28] },
      { rho: 0.5, null: "identity", values: [102.84, 98.45, 92.35, 88.81, 85.74] },
      { rho: 0.1, null: "fitted", values: [122.37, 117.43, 112.3, 109.53, 106.82] },
      { rho: 0.1, null: "identity", values: [120.89, 113.21, 108.44, 105.57, 103.01] },
    ],
  },
  {
    date: "2010-10-28",
    statistics: [69.81, 81.97, 265.35, 469.99, 205.6],
    length: 313,
    volatility: "near 0.045, shifting past 391",
    criticalValues: [
      { rho: 0.5, null: "fitted", values: [108.87, 101.71, 96.32, 92.59, 88.72] },
      { rho: 0.5, null: "identity", values: [105.85, 98.67, 94.92, 91.57, 88.21] },
      { rho: 0.1, null: "fitted", values: [126.51, 116.86, 113.91, 111.18, 108.99] },
      { rho: 0.1, null: "identity", values: [123.74, 113.95, 110.05, 107.8, 105.85] },
    ],
  },
] as const;

export const UNITS = {
  percent: { divisor: 100, words: "per cent" },
  decimal: { divisor: 1, words: "decimals" },
  bp: { divisor: 10_000, words: "basis points" },
};

export type Units = keyof typeof UNITS;

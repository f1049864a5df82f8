import { keyFromSeed, randomWords } from "../base/numeric/philox.js";
import { normalOf, uniformOf } from "../base/numeric/variates.js";

const FIRST_DAY = Date.UTC(2001, 0, 1);
const DAY_MS = 86_400_000;

/** Made-up data with known changes, to try a model on. */
export interface Sample {
  /** What `critval sample` calls it. */
  name: string;
  /** It also seeds the numbers. */
  fileName: string;
  /** Where its changes are. */
  truth: string;
  columns: string[];
  dateOf(row: number): string;
  rows(random: Random): number[][];
}

interface Random {
  normal(): number;
  /** Laplace, with variance 1. */
  heavy(): number;
}

function randomFrom(seed: string): Random {
  const key = keyFromSeed(seed);
  const words = new Uint32Array(4);
  let position = 0;
  function normal(): number {
    randomWords(key, 0, position++, 0, words);
    return normalOf(words[0]);
  }
  return { normal, heavy: () => normal() * Math.sqrt(-Math.log(uniformOf(words[1]))) };
}

/** The first day is a Monday. */
function weekday(index: number): string {
  return new Date(FIRST_DAY + (7 * Math.floor(index / 5) + (index % 5)) * DAY_MS).toISOString().slice(0, 10);
}

function month(index: number): string {
  return new Date(Date.UTC(1985, index, 1)).toISOString().slice(0, 10);
}

function pricesFrom(days: number, returnsOn: (day: number) => number[]): number[][] {
  let prices: number[] = [];
  return Array.from({ length: days }, (_, day) => {
    prices = returnsOn(day).map((change, at) => (prices[at] ?? 100) * Math.exp(change));
    return prices;
  });
}

/** The regimes of the adaptive CIR paper's simulation study, in Euler steps of a twentieth of a day. */
function rates({ normal }: Random): number[][] {
  const regimes = [
    { a: 0.2, b: 0.04, sigma: 0.03 },
    { a: 0.5, b: 0.06, sigma: 0.1 },
    { a: 0.8, b: 0.01, sigma: 0.07 },
  ];
  const substeps = 20;
  const dt = 1 / 250 / substeps;
  let rate = 0.05;
  return Array.from({ length: 1500 }, (_, day) => {
    const { a, b, sigma } = regimes[Math.floor(day / 500)];
    for (let step = 0; step < substeps; step++) {
      rate = Math.abs(rate + a * (b - rate) * dt + sigma * Math.sqrt(rate * dt) * normal());
    }
    return [100 * rate];
  });
}

function share({ normal }: Random): number[][] {
  return pricesFrom(1000, (day) => [((day >= 400 && day < 550) || day >= 960 ? 0.03 : 0.008) * normal()]);
}

function portfolio({ heavy }: Random): number[][] {
  const apart = [
    [8, 2, 1],
    [2, 7, 2],
    [1, -2, 6],
  ];
  const together = [
    [16, 4, -2],
    [14, -5, 3],
    [12, 2, 6],
  ];
  return pricesFrom(1100, (day) => {
    const sources = [heavy(), heavy(), heavy()];
    return (day < 750 ? apart : together).map((row) => row.reduce((sum, x, at) => sum + x * sources[at], 0) / 1000);
  });
}

/** An autoregression with one lag, whose mean and shocks double after 25 years. */
function inflation({ normal }: Random): number[][] {
  let level = 2;
  return Array.from({ length: 420 }, (_, row) => {
    const [mean, sd] = row < 300 ? [2, 0.4] : [4, 0.8];
    level = mean + 0.5 * (level - mean) + sd * normal();
    return [level];
  });
}

/** By the name of the model that each suits. */
export const SAMPLES: Record<string, Sample> = {
  tvica: {
    name: "prices",
    fileName: "sample-portfolio.csv",
    truth: `three share prices, whose mixing changes on ${weekday(750)}`,
    columns: ["Alpha", "Beta", "Gamma"],
    dateOf: weekday,
    rows: portfolio,
  },
  cir: {
    name: "rates",
    fileName: "sample-rate.csv",
    truth: `an interest rate, whose parameters change on ${weekday(500)} and ${weekday(1000)}`,
    columns: ["Rate"],
    dateOf: weekday,
    rows: rates,
  },
  volatility: {
    name: "share",
    fileName: "sample-share.csv",
    truth: `a share price, turbulent from ${weekday(400)} to ${weekday(549)} and again from ${weekday(960)}`,
    columns: ["Price"],
    dateOf: weekday,
    rows: share,
  },
  linear: {
    name: "macro",
    fileName: "sample-inflation.csv",
    truth: `monthly inflation, whose mean and shocks double on ${month(300)}`,
    columns: ["Inflation"],
    dateOf: month,
    rows: inflation,
  },
};

export function sampleCsv({ fileName, columns, dateOf, rows }: Sample): string {
  const lines = rows(randomFrom(fileName)).map((row, at) => [dateOf(at), ...row.map((value) => value.toFixed(4))]);
  return [["Date", ...columns], ...lines].map((line) => `${line.join(",")}\n`).join("");
}

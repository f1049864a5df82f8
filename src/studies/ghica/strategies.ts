// The slides' trading strategies, and the methods that each of their two tables compares.
import seedrandom from "seedrandom";
import type { Method } from "../../analyses/risk/result.js";
import type { Columns } from "../../base/numeric/columns.js";
import { DAY_BY_DAY_WEIGHTS, EQUAL_WEIGHTS, type Published, RANDOM_WEIGHTS } from "./portfolios-published.js";

export interface Strategy {
  name: string;
  heading: string;
  weightsOn(day: number): number[];
  published?: Published;
  note: string;
}

export interface Experiment {
  methods: Method[];
  strategies: Strategy[];
  description: string;
}

/** The slides hold 7 exchange rates and 20 stocks. */
const MAX_EXCHANGE_RATES = 10;

/** Values over the sum of their `size`s. Where that is zero, nothing is held. */
function shares(values: number[], size = (value: number) => value): number[] {
  const sum = values.reduce((total, value) => total + size(value), 0);
  return values.map((value) => (sum === 0 ? 0 : value / sum));
}

function stocks(returns: Columns, seed: string): Experiment {
  const random = seedrandom(`${seed} weights`);
  const [equal, drawn] = [() => 1, () => random()].map((weight) => shares(returns.map(weight)));
  return {
    methods: ["ghica", "riskmetrics", "t6-unscaled", "t6"],
    description: `With over ${MAX_EXCHANGE_RATES} columns, this is the DAX table, published for 20 stocks from 1974 to 1996.`,
    strategies: [
      {
        name: "equal",
        heading: "Equal weights",
        weightsOn: () => equal,
        published: EQUAL_WEIGHTS,
        note: "The slides' t(6) is the unscaled one, whose variance is 1.5 times the forecast.",
      },
      {
        name: "random",
        heading: "Random weights",
        weightsOn: () => drawn,
        published: RANDOM_WEIGHTS,
        note: "Uniform on [0, 1], and divided by their sum. The slides do not give their own draw.",
      },
    ],
  };
}

function exchangeRates(returns: Columns): Experiment {
  const dayBefore = (day: number) => returns.map((column) => column[day - 1]);
  const largest = returns[0].reduce((most, _, day) => Math.max(most, ...shares(dayBefore(day + 1)).map(Math.abs)), 0);
  return {
    methods: ["ghica", "dcc"],
    description:
      `With up to ${MAX_EXCHANGE_RATES} columns, this is the exchange-rate table. ` +
      "The slides do not list their seven rates, so yours stand in: compare qualitatively.",
    strategies: [
      {
        name: "day-by-day",
        heading: "Weights as published: the day before's returns over their sum",
        weightsOn: (day) => shares(dayBefore(day)),
        published: DAY_BY_DAY_WEIGHTS,
        note: `Where returns nearly cancel, these weights reach ${Number(largest.toPrecision(3))}, and such days rule the means.`,
      },
      {
        name: "bounded",
        heading: "Bounded weights: the day before's returns over the sum of their sizes",
        weightsOn: (day) => shares(dayBefore(day), Math.abs),
        note: "This strategy is not in the slides.",
      },
    ],
  };
}

export function experimentFor(returns: Columns, seed: string): Experiment {
  return returns.length > MAX_EXCHANGE_RATES ? stocks(returns, seed) : exchangeRates(returns);
}

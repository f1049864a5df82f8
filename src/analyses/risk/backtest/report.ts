import type { Column, Section } from "../../../output/report/report.js";
import { describeFits, LOSS, QUESTION, questionOf } from "../describe.js";
import { METHOD_TITLES } from "../methods.js";
import { missesRate } from "../remarks.js";
import type { RiskBacktest, RiskComparison, RiskResult } from "../result.js";
import { BASEL } from "./basel.js";

const P_VALUE = { decimals: 3 };
const RATE = { percent: 2 };

const LOSS_TEST: Column[] = [
  { heading: "Difference", format: RATE },
  { heading: "Std. error", format: RATE },
  { heading: "p-value", format: P_VALUE },
];

/** The difference and its error as shares of the loss that is compared with. */
function lossTestOf(
  { difference, standardError, pValue }: Pick<RiskComparison, "difference" | "standardError" | "pValue">,
  loss: number,
) {
  return [...[difference, standardError].map((figure) => (loss > 0 ? figure / loss : null)), pValue];
}

function coverageSection(result: RiskResult, backtests: RiskBacktest[]): Section {
  return {
    heading: `Back-test from ${backtests[0].history.dates[0]}${result.settings.track ? ", tracked" : ""}`,
    columns: [
      ...QUESTION,
      { heading: "Tested", format: "integer" },
      { heading: "Exceeded", format: "integer" },
      { heading: "Rate", format: RATE },
      ...["Mean VaR", "Loss beyond", "Quantile loss"].map((heading) => ({ heading, format: LOSS })),
    ],
    rows: backtests.map((test) => [
      ...questionOf(test),
      ...[test.days, test.exceedances, test.exceedanceRate],
      ...[test.meanValueAtRisk, test.meanLossBeyond, test.quantileLoss],
    ]),
    notes: [
      describeFits(result),
      ...(backtests.some(({ horizon }) => horizon > 1) ? ["Periods of several days do not overlap."] : []),
      "Loss beyond is the mean loss of the periods that exceeded the VaR.",
      "The quantile (pinball) loss charges a VaR for being too high and for being too low: lower is better.",
    ],
  };
}

function trackingNotes({ settings }: RiskResult, backtests: RiskBacktest[]): string[] {
  if (settings.track)
    return ["Tracking steers the rate, so Kupiec's test says little here: judge by the quantile loss."];
  return backtests.some(missesRate) ? ["Where Kupiec's test rejects, try --track."] : [];
}

function verdictSection(result: RiskResult, backtests: RiskBacktest[]): Section {
  const isStarred = (test: RiskBacktest) => test.riskCharge !== null && !test.riskChargeIsBasel;
  const starred = "* Not Basel's risk charge, which is for ten days and 0.01 only: the same formula on this row's VaR.";
  return {
    heading: "Tests and capital",
    columns: [
      ...QUESTION,
      ...["Kupiec", "Christoffersen", "Both"].map((heading) => ({ heading, format: P_VALUE })),
      { heading: "Basel zone" },
      { heading: "Risk charge", format: LOSS },
    ],
    rows: backtests.map((test) => [
      ...questionOf(test),
      ...[test.kupiec, test.christoffersen, test.conditionalCoverage].map(({ pValue }) => pValue),
      test.basel && `${test.basel.zone} (${test.basel.exceedances})`,
      { value: test.riskCharge, mark: isStarred(test) ? "*" : undefined },
    ]),
    notes: [
      "A small p-value rejects: Kupiec's the rate of exceedances, and Christoffersen's their independence.",
      ...trackingNotes(result, backtests),
      `The zone counts exceedances of the method's one-day 1% VaR in the last ${BASEL.days} days.`,
      ...(backtests.some(isStarred) ? [starred] : []),
    ],
  };
}

function comparisonSection(comparisons: RiskComparison[], backtests: RiskBacktest[]): Section {
  const [method, ...question] = QUESTION;
  const lossAgainst = ({ against, horizon, probability }: RiskComparison) =>
    backtests.find((test) => test.method === against && test.horizon === horizon && test.probability === probability)
      ?.quantileLoss ?? 0;
  return {
    heading: "Quantile losses compared",
    columns: [method, { heading: "Against" }, ...question, ...LOSS_TEST],
    rows: comparisons.map((pair) => [
      ...[METHOD_TITLES[pair.method], METHOD_TITLES[pair.against], pair.horizon, pair.probability],
      ...lossTestOf(pair, lossAgainst(pair)),
    ]),
    notes: [
      "The difference is a share of the second method's loss: below zero, the first did better.",
      "The p-value is Diebold and Mariano's, of no difference.",
    ],
  };
}

function untrackedSection(backtests: RiskBacktest[]): Section {
  return {
    heading: "Without tracking",
    columns: [...QUESTION, { heading: "Rate", format: RATE }, { heading: "Quantile loss", format: LOSS }, ...LOSS_TEST],
    rows: backtests.flatMap(({ untracked, ...test }) => {
      if (!untracked) return [];
      const { exceedanceRate, quantileLoss } = untracked;
      return [[...questionOf(test), exceedanceRate, quantileLoss, ...lossTestOf(untracked, quantileLoss)]];
    }),
    notes: ["The difference is what tracking adds to this quantile loss: below zero, it helped."],
  };
}

export function backtestSections(result: RiskResult, backtests: RiskBacktest[]): Section[] {
  const { comparisons = [], settings } = result;
  return [
    coverageSection(result, backtests),
    verdictSection(result, backtests),
    ...(comparisons.length > 0 ? [comparisonSection(comparisons, backtests)] : []),
    ...(settings.track ? [untrackedSection(backtests)] : []),
  ];
}

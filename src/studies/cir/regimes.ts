import type { ChosenWindow } from "../../analyses/detect/detection.js";
import type { Test } from "../../analyses/detect/look-back.js";
import { lookBackTask } from "../../analyses/detect/look-back.js";
import { indicesFrom } from "../../analyses/detect/rolling.js";
import { mean } from "../../base/numeric/columns.js";
import { keyFromSeed } from "../../base/numeric/philox.js";
import { hypothesisOf } from "../../calibration/table/match.js";
import { spreadOverCores } from "../../engines/cpu/spread.js";
import { PathSampler } from "../../models/cir/path.js";
import { DEFAULT_DT, stepLawOf } from "../../models/cir/settings.js";
import type { Chart, Panel } from "../../output/plot/chart.js";
import type { SimulatedStudy, StudyRun, StudyTable } from "../study.js";
import { medianOf, quantilesOf, shareWhere } from "../summaries.js";
import { criticalValuesOf } from "../tables.js";
import { compareNulls } from "./nulls.js";
import { DELAY, PAPER, PARAMETERS, REGIMES } from "./paper.js";

const REGIME_LENGTH = 500;
const LAST_TIME = REGIME_LENGTH * REGIMES.length;
const FIRST_TIME = 250;
const START = 0.05;
const QUANTITIES = [...PARAMETERS, "length"] as const;
const FIGURE = { significant: 3 };

type Quantity = (typeof QUANTITIES)[number];

/** Rates 0 to 1500. The step into rate t follows the regime of time t. */
export function regimePath(seed: string, replication: number): Float64Array {
  const rates = new Float64Array(LAST_TIME + 1).fill(START);
  for (const [index, regime] of REGIMES.entries()) {
    const stretch = rates.subarray(index * REGIME_LENGTH, (index + 1) * REGIME_LENGTH + 1);
    const sampler = new PathSampler(stepLawOf(regime, DEFAULT_DT), keyFromSeed(`${seed}/regime ${index + 1}`));
    sampler.fill(stretch, replication, stretch[0]);
  }
  return rates;
}

/** For the length, the transitions since the last change. */
function truthOf(quantity: Quantity, time: number): number {
  const regime = Math.floor((time - 1) / REGIME_LENGTH);
  return quantity === "length" ? time - regime * REGIME_LENGTH : REGIMES[regime][quantity];
}

function rollPaths({ seed, threads, control }: StudyRun, test: Test, count: number, times: number[]) {
  const rows = indicesFrom(0, LAST_TIME);
  return spreadOverCores(count, "paths", { ...control, threads }, async (pool, start, end) => {
    const paths: ChosenWindow[][] = [];
    for (let path = start; path < end; path++) {
      const observations = { rows, names: ["rate"], columns: [regimePath(seed, path)], notes: [], warnings: [] };
      paths.push((await pool.run(lookBackTask, test, observations, times)).map(({ result }) => result));
    }
    return paths;
  });
}

/** One quantity over the paths, at each time. */
function traceOf(quantity: Quantity, paths: ChosenWindow[][], times: number[]) {
  const points = times.map((time, at) => {
    const values = paths.map((path) => (quantity === "length" ? path[at].length : Number(path[at].estimate[quantity])));
    const [low, median, high] = quantilesOf(values, [0.05, 0.5, 0.95]);
    return { time, truth: truthOf(quantity, time), mean: mean(values), median, low, high };
  });
  return { quantity, points };
}

type Trace = ReturnType<typeof traceOf>;

function estimatesTable(traces: Trace[]): StudyTable {
  return {
    name: "estimates",
    heading: "Estimates and window length over the paths, at the end of each regime",
    columns: [
      { heading: "quantity" },
      { heading: "t", format: "integer" },
      ...["true", "mean", "median", "5%", "95%"].map((heading) => ({ heading, format: FIGURE })),
    ],
    rows: traces.flatMap(({ quantity, points }) =>
      points
        .filter(({ time }) => time % REGIME_LENGTH === 0)
        .map(({ time, truth, mean, median, low, high }) => [quantity, time, truth, mean, median, low, high]),
    ),
    notes: ["The true length is the time since the last change. Where a is near 0, b is wild, and so is its mean."],
  };
}

/** For each path, the time from a change until sigma's estimate is nearer to the new value than to the old. */
function delaysAfter(change: number, paths: ChosenWindow[][], times: number[]): number[] {
  const [old, fresh] = [truthOf("sigma", change), truthOf("sigma", change + 1)];
  const hasMoved = (sigma: number) => Math.abs(sigma - fresh) < Math.abs(sigma - old);
  const end = change + REGIME_LENGTH;
  const moves = paths.map((path) =>
    times.find((time, at) => time > change && hasMoved(Number(path[at].estimate.sigma))),
  );
  return moves.map((time) => Math.min(time ?? end, end) - change);
}

function claimsTable(traces: Trace[], paths: ChosenWindow[][], times: number[]): StudyTable {
  const covered = traces.slice(0, PARAMETERS.length).map(({ quantity, points }) => {
    const value = shareWhere(points, ({ truth, low, high }) => low <= truth && truth <= high);
    return [`times with the true ${quantity} in the 5–95% band`, "within the band", { value, format: { percent: 0 } }];
  });
  const delays = [REGIME_LENGTH, 2 * REGIME_LENGTH].map((change) => [
    `median delay of sigma after t = ${change}`,
    `about ${DELAY}`,
    medianOf(delaysAfter(change, paths, times)),
  ]);
  return {
    name: "claims",
    heading: "What the paper reads from its figures",
    columns: [{ heading: "figure" }, { heading: "published" }, { heading: "ours", format: { decimals: 0 } }],
    rows: [...covered, ...delays],
    notes: ["The delay lasts until a path's estimate is nearer to the new sigma than to the old."],
  };
}

function estimatesChart(traces: Trace[], x: number[]): Chart {
  const panels = traces.map(({ quantity, points }): Panel => {
    const series = (key: keyof (typeof points)[number]) => points.map((point) => point[key]);
    return {
      y: { label: quantity === "length" ? "window length" : quantity, zero: true },
      height: 0.7,
      marks: [
        { type: "band", x, low: series("low"), high: series("high"), label: "5–95% of paths", colour: 0 },
        { type: "line", x, y: series("median"), label: "median", colour: 0 },
        { type: "line", x, y: series("truth"), label: "truth", colour: "ink", dashed: true },
      ],
    };
  });
  return { title: "Adaptive CIR estimates through three regimes", x: { label: "t" }, panels };
}

export const cirRegimes: SimulatedStudy = {
  name: "cir-regimes",
  summary: "adaptive CIR estimates on paths with three regimes, and critical values under several nulls",
  source: `${PAPER}, section 4, Figures 2 to 5 and 10`,
  async run(run) {
    const [replications, count, every] = run.quick ? [1000, 20, 25] : [20_000, 100, 5];
    const nulls = await compareNulls(run, replications);
    const test = { ...hypothesisOf(nulls.main), criticalValues: criticalValuesOf(nulls.main.tables[0]) };
    const times = indicesFrom(FIRST_TIME, LAST_TIME, every);
    const paths = await rollPaths(run, test, count, times);
    const traces = QUANTITIES.map((quantity) => traceOf(quantity, paths, times));
    const regimes = REGIMES.map(({ a, b, sigma }) => `(${a}, ${b}, ${sigma})`).join(", ");
    return {
      context: [
        `${count} exact paths with ${REGIME_LENGTH} daily steps under each of (a, b, sigma) = ${regimes}; ` +
          `estimated at every ${every}th step from t = ${FIRST_TIME}, with the first null's critical values.`,
        `Stand-in: the paths start at ${START}. The paper has only plots, so the comparison is qualitative.`,
      ],
      tables: [claimsTable(traces, paths, times), estimatesTable(traces), nulls.table],
      charts: { estimates: estimatesChart(traces, times), "critical-values": nulls.chart },
    };
  },
};

// Slides 1-8 to 1-11: whitening leaves three mixed sources dependent, and ICA does not.
import { Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { fastIca } from "../../analyses/risk/ica/fast-ica.js";
import { inverseRoot } from "../../analyses/risk/ica/whiten.js";
import {
  type Columns,
  centred,
  dot,
  mean,
  rootMeanSquare,
  secondMoments,
  transform,
} from "../../base/numeric/columns.js";
import type { Chart } from "../../output/plot/chart.js";
import type { StudyRun, StudyTable } from "../study.js";

/** The length of the slides' DAX sample. They do not give that of the example. */
const DAYS = 5747;
const PLOTTED_DAYS = 500;
/** α and δ of symmetric hyperbolic laws. */
const SOURCES = [
  [2, 1],
  [1.7, 0.5],
  [1.5, 1],
];
const MIXING = [
  [0.0131, 0.0014, 0.0018],
  [-0.0042, -0.0126, -0.0125],
  [-0.0003, 0.0041, -0.0049],
];
const PUBLISHED_UNMIXING = [
  [79, 10, 3],
  [-11, -44, 108],
  [-15, -38, -110],
];
const PUBLISHED_ROOT = [
  [91, -9, -12],
  [-9, 103, -41],
  [-12, -41, 104],
];

/** For white series, these moments are the cross-cumulants. Published: after whitening, and after ICA. */
const CUMULANTS = [
  { label: "E y1² y3", powers: [2, 0, 1], published: [0.04, -0.01] },
  { label: "E y2² y3", powers: [0, 2, 1], published: [0.14, 0] },
  { label: "E y1³ y2", powers: [3, 1, 0], published: [-0.17, 0] },
  { label: "E y1 y2² y3", powers: [1, 2, 1], published: [0.37, -0.03] },
];

/** By rejection from the Laplace law, whose density bounds the hyperbolic one. */
export function hyperbolicVariate(alpha: number, delta: number, random: () => number): number {
  for (;;) {
    const size = -Math.log(1 - random()) / alpha;
    if (random() < Math.exp(alpha * (size - Math.hypot(delta, size)))) return random() < 0.5 ? size : -size;
  }
}

/** ICA fixes neither order nor signs, so each row is put where it is nearest to the slides' own. */
function inPublishedOrder(unmixing: number[][], covariance: number[][]): number[][] {
  const left = [...unmixing];
  return PUBLISHED_UNMIXING.map((published) => {
    const target = covariance.map((row) => dot(row, published));
    const [nearest] = left.sort((a, b) => Math.abs(dot(b, target)) - Math.abs(dot(a, target))).splice(0, 1);
    return nearest.map((entry) => (dot(nearest, target) < 0 ? -entry : entry));
  });
}

async function separate(returns: Columns, signal?: AbortSignal) {
  const deviations = returns.map(centred);
  const covariance = secondMoments(deviations);
  const { unmixing } = await fastIca(returns, { signal });
  const matrices = [inverseRoot(covariance).to2DArray(), inPublishedOrder(unmixing, covariance)];
  const series = matrices.map((matrix) => transform(matrix, deviations));
  const cumulants = series.map(([a, b, c]) =>
    CUMULANTS.map(({ powers: [i, j, k] }) => mean(a.map((value, t) => value ** i * b[t] ** j * c[t] ** k))),
  );
  return { matrices, series, cumulants };
}

function chartOf(panels: [title: string, series: Columns][]): Chart {
  const x = Array.from({ length: PLOTTED_DAYS }, (_, day) => day + 1);
  return {
    title: "Three hyperbolic sources, mixed and separated again",
    subtitle: `The first ${PLOTTED_DAYS} days, in standard deviations, with the series set apart`,
    x: { label: "day" },
    panels: panels.map(([title, series]) => ({
      title,
      y: {},
      marks: series.map((column, j) => {
        const spread = rootMeanSquare(column);
        return {
          type: "line",
          x,
          y: x.map((day) => column[day - 1] / spread - 10 * j),
          label: `series ${j + 1}`,
          thin: true,
        };
      }),
    })),
  };
}

export async function icaExample({ quick, seed, control }: StudyRun, stocks?: Columns) {
  const random = seedrandom.xor4096(`${seed} sources`);
  const simulate = () =>
    SOURCES.map(([alpha, delta]) =>
      Float64Array.from({ length: DAYS }, () => hyperbolicVariate(alpha, delta, random.double)),
    );
  const sources = simulate();
  const fits = [await separate(transform(MIXING, sources), control.signal)];
  while (fits.length < (quick ? 10 : 100)) fits.push(await separate(transform(MIXING, simulate()), control.signal));
  const real = stocks && (await separate(stocks, control.signal));

  const kinds = ["whitening", "ICA"];
  const cumulants: StudyTable = {
    name: "cumulants",
    heading: "Cross-cumulants, which are zero for independent series",
    columns: [
      { heading: "After" },
      { heading: "Cumulant" },
      ...["Slides", "Simulated", "SD", "Stocks"].map((heading) => ({ heading, format: { decimals: 2 } })),
    ],
    rows: kinds.flatMap((kind, k) =>
      CUMULANTS.map(({ label, published }, c) => {
        const values = Float64Array.from(fits, (fit) => fit.cumulants[k][c]);
        const spread = Math.hypot(...centred(values)) / Math.sqrt(values.length - 1);
        return [kind, label, published[k], mean(values), spread, real?.cumulants[k][c] ?? null];
      }),
    ),
    notes: [`Simulated is the mean of ${fits.length} samples of ${DAYS} days, and SD the spread of a single one.`],
  };
  const matrices: StudyTable = {
    name: "matrices",
    heading: "The whitening matrix and ICA's",
    columns: [
      { heading: "Matrix" },
      { heading: "Row", format: "integer" },
      ...["Slides", "Simulated", "Stocks"].flatMap((origin) =>
        [1, 2, 3].map((column) => ({ heading: `${origin} ${column}`, format: { decimals: 0 } })),
      ),
    ],
    rows: [PUBLISHED_ROOT, PUBLISHED_UNMIXING].flatMap((published, k) => {
      const sum = fits.reduce((total, fit) => total.add(fit.matrices[k]), Matrix.zeros(3, 3)).div(fits.length);
      const ours = (i: number) => [...sum.getRow(i), ...(real?.matrices[k][i] ?? [null, null, null])];
      return published.map((row, i) => [kinds[k], i + 1, ...row, ...ours(i)]);
    }),
    notes: ["ICA scales each component to variance 1, and the slides' sources have other variances."],
  };
  const chart = chartOf([
    ["Sources", sources],
    ["Mixed", transform(MIXING, sources)],
    ["Separated by ICA", fits[0].series[1]],
  ]);
  return { tables: [cumulants, matrices], chart };
}

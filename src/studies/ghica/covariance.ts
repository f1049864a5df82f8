import type { Forecaster } from "../../analyses/risk/forecaster.js";
import { Calibrator } from "../../analyses/risk/ghica/calibrator.js";
import { fitGhica } from "../../analyses/risk/ghica/ghica.js";
import { fitDcc } from "../../analyses/risk/rivals/dcc.js";
import { mean } from "../../base/numeric/columns.js";
import { trackProgress } from "../../base/progress.js";
import type { NigShape } from "../../models/nig-field.js";
import type { Chart, Mark } from "../../output/plot/chart.js";
import type { SimulatedStudy, StudyTable } from "../study.js";
import { boxOf, quantilesOf, shareWhere } from "../summaries.js";
import { DAYS, DESIGNS, type Design, regimeOn, SHIFTS, type ShiftSample, simulateShifts } from "./shifts.js";
import { ghicaSettings, SLIDES } from "./slides.js";

const FIRST_SCORED = 300;
/** The entry that the slides plot, Σ(2, 5). */
const [ROW, COLUMN] = [1, 4];
/** The spacing of the NIG shapes that are calibrated, in log α and in artanh(β/α). */
const SHAPE_GRID = 0.1;

/** Thousands of components have much the same law, so those nearest to one point of a grid share its table. */
class SharingCalibrator extends Calibrator {
  private readonly tables = new Map<string, Promise<number[]>>();

  override calibrate(nig?: NigShape): Promise<number[]> {
    if (!nig) return super.calibrate();
    const snap = (value: number) => SHAPE_GRID * Math.round(value / SHAPE_GRID);
    const alpha = Math.exp(snap(Math.log(nig[0])));
    const shape: NigShape = [alpha, alpha * Math.tanh(snap(Math.atanh(nig[1] / nig[0])))];
    const table = this.tables.get(String(shape)) ?? super.calibrate(shape);
    this.tables.set(String(shape), table);
    return table;
  }
}

interface Score {
  /** Each entry's mean absolute error over time. */
  errors: number[];
  plotted: number[];
}

export function scoreCovariances(fit: Pick<Forecaster, "covariance">, { covariances }: ShiftSample): Score {
  const size = covariances[0].length;
  const sums = new Float64Array(size * size);
  const plotted: number[] = [];
  for (let day = FIRST_SCORED; day < DAYS; day++) {
    const [estimate, truth] = [fit.covariance(day), covariances[regimeOn(day)]];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) sums[i * size + j] += Math.abs(estimate[i][j] - truth[i][j]);
    }
    plotted.push(estimate[ROW][COLUMN]);
  }
  return { errors: Array.from(sums, (sum) => sum / plotted.length), plotted };
}

interface Trial {
  design: Design;
  ghica: Score;
  dcc: Score;
  /** Of the plotted entry, by regime. */
  truth: number[];
}

function sharesOf(trials: Trial[]): number[] {
  return trials.map(({ ghica, dcc }) => shareWhere(ghica.errors, (error, at) => error <= dcc.errors[at]));
}

function errorTable(groups: Trial[][]): StudyTable {
  return {
    name: "errors",
    heading: "Share of the covariance's entries on which GHICA errs no more than DCC",
    columns: [
      { heading: "Stand-in" },
      { heading: "Simulations", format: "integer" },
      ...["Least", "Q1", "Median", "Q3", "Most"].map((heading) => ({ heading, format: { percent: 1 } })),
      ...["GHICA error", "DCC error"].map((heading) => ({ heading, format: { decimals: 4 } })),
    ],
    rows: groups.map((trials) => [
      trials[0].design,
      trials.length,
      ...quantilesOf(sharesOf(trials), [0, 0.25, 0.5, 0.75, 1]),
      ...(["ghica", "dcc"] as const).map((method) => mean(trials.map((trial) => mean(trial[method].errors)))),
    ]),
    notes: [
      `An entry's error is its mean absolute error from day ${FIRST_SCORED + 1} on; the last columns average all entries.`,
      "The slides show this share as a box plot only, over 100 simulations of covariances that they do not give: compare qualitatively.",
    ],
  };
}

function chartsOf(groups: Trial[][]): Record<string, Chart> {
  const x = Array.from({ length: DAYS - FIRST_SCORED }, (_, at) => FIRST_SCORED + at + 1);
  const marksOf = ({ ghica, dcc, truth }: Trial): Mark[] => [
    { type: "line", x, y: ghica.plotted, label: "GHICA", thin: true },
    { type: "line", x, y: dcc.plotted, label: "DCC", thin: true },
    { type: "step", x, y: x.map((day) => truth[regimeOn(day - 1)]), label: "true", colour: "ink" },
  ];
  const boxes = groups.map((trials) => boxOf(trials[0].design, sharesOf(trials), 0));
  return {
    shares: {
      title: "Entries on which GHICA errs no more than DCC",
      x: { type: "category" },
      panels: [
        {
          y: { label: "share of entries", percent: true, domain: [0, 1] },
          marks: [
            { type: "box", boxes },
            { type: "rule", y: 0.5, text: "a tie" },
          ],
        },
      ],
    },
    entry: {
      title: `The covariance of series ${ROW + 1} and ${COLUMN + 1} in the first simulation`,
      x: { label: "day" },
      panels: groups.map(([first]) => ({ title: first.design, y: { label: "covariance" }, marks: marksOf(first) })),
    },
  };
}

export const ghicaCovariance: SimulatedStudy = {
  name: "ghica-covariance",
  summary: "GHICA against DCC on 50 series whose covariance shifts",
  source: `${SLIDES} 4-1 to 4-6`,

  async run(run) {
    const [size, simulations] = run.quick ? [8, 3] : [50, 10];
    const { signal } = run.control;
    const calibrator = new SharingCalibrator(ghicaSettings(run), run.engine, signal);
    const report = trackProgress("simulations", DESIGNS.length * simulations, run.control);
    const trials: Trial[] = [];
    const fitWarnings: string[] = [];
    for (const design of DESIGNS) {
      for (let simulation = 0; simulation < simulations; simulation++) {
        const data = simulateShifts(size, design, `${run.seed} ${design} ${simulation}`);
        const fits = [await fitGhica(data.returns, DAYS, calibrator), await fitDcc(data.returns, DAYS, { signal })];
        const [ghica, dcc] = fits.map((fit) => scoreCovariances(fit, data));
        trials.push({ design, ghica, dcc, truth: data.covariances.map((matrix) => matrix[ROW][COLUMN]) });
        fitWarnings.push(...fits.flatMap((fit) => fit.warnings));
        report(trials.length);
      }
    }
    const groups = DESIGNS.map((design) => trials.filter((trial) => trial.design === design));
    const tally = (warning: string) =>
      `${warning} in ${fitWarnings.filter((other) => other === warning).length} of ${trials.length} simulations.`;
    return {
      context: [
        `${size} series of ${DAYS} days, from NIG(α, 0) sources with α uniform on [1, 2]. Both methods are fitted in-sample.`,
        `Stand-ins: the covariance moves round the identity and two random matrices, ${SHIFTS}.`,
        "The two are unrelated correlation matrices, or share their axes, as GHICA's one mixing matrix supposes.",
      ],
      tables: [errorTable(groups)],
      charts: chartsOf(groups),
      warnings: [...new Set(fitWarnings)].map(tally).concat(calibrator.warnings()),
    };
  },
};

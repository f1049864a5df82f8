import { EigenvalueDecomposition } from "ml-matrix";
import { type Columns, centred, rootMeanSquare, secondMoments, transform } from "../../base/numeric/columns.js";
import { fitIca } from "../../models/tvica/ica.js";
import type { Chart } from "../../output/plot/chart.js";
import type { StudyTable } from "../study.js";
import { boxOf, crossCumulants, quantilesOf } from "../summaries.js";

/** The returns up to a date, with the lengths of its homogeneous window and of the longest. */
export interface Windows {
  date: string;
  returns: Columns;
  local: number;
  longest: number;
}

function principalComponents(columns: Columns): Columns {
  const covariance = secondMoments(columns.map(centred));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
  return transform(eigenvectorMatrix.transpose().to2DArray(), columns);
}

function cumulantsAt({ returns, local, longest }: Windows) {
  const [recent, all] = [local, longest].map((length) => returns.map((column) => column.subarray(-length)));
  const { unmixing } = fitIca(all);
  const methods: [method: string, components: Columns][] = [
    ["time-varying ICA", transform(fitIca(recent).unmixing, recent)],
    ["local PCA", principalComponents(recent)],
    ["static ICA", transform(unmixing, all)],
    ["static ICA, local", transform(unmixing, recent)],
  ];
  return methods.map(([method, components]) => ({
    method,
    length: components[0].length,
    cumulants: crossCumulants(components),
  }));
}

/** How far each method's components are from independent, by their fourth-order cross-cumulants. */
export function compareIndependence(windows: Windows[]): { table: StudyTable; chart: Chart } {
  const dates = windows.map((at) => ({ date: at.date, methods: cumulantsAt(at) }));
  const table: StudyTable = {
    name: "cumulants",
    heading: "Fourth-order cross-cumulants of the standardised components, which are 0 under independence",
    columns: [
      { heading: "date" },
      { heading: "method" },
      { heading: "days", format: "integer" },
      ...["root mean square", "interquartile range", "largest"].map((heading) => ({
        heading,
        format: { decimals: 3 },
      })),
    ],
    rows: dates.flatMap(({ date, methods }) =>
      methods.map(({ method, length, cumulants }) => {
        const [least, q1, q3, most] = quantilesOf(cumulants, [0, 0.25, 0.75, 1]);
        return [date, method, length, rootMeanSquare(cumulants), q3 - q1, Math.max(-least, most)];
      }),
    ),
    notes: [
      "The paper has box plots only, in which local PCA and static ICA spread wider than time-varying ICA.",
      "The local window is ours under the fitted null at r = rho = 0.1. Sample cumulants shrink as days are added, " +
        "so static ICA, fitted on the longest window, is also measured on the local one.",
    ],
  };
  const chart: Chart = {
    title: "Fourth-order cross-cumulants of the components",
    x: { type: "category" },
    panels: dates.map(({ date, methods }) => ({
      title: date,
      y: { label: "cross-cumulant" },
      marks: [{ type: "box", boxes: methods.map(({ method, cumulants }) => boxOf(method, cumulants, 0.01)) }],
    })),
    caption: "Whiskers run from 1% to 99%.",
  };
  return { table, chart };
}

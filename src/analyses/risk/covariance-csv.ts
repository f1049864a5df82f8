import { renderReport, type Value } from "../../output/report/index.js";
import type { RiskResult } from "./result.js";

/** Many assets over many years would pass the longest string there can be, so the file is made in pieces. */
const DATES_IN_PIECE = 100;

/** A row for each method, date and asset: that asset's row of the covariance matrix. */
export function* covarianceCsv({ covariances = [], data }: RiskResult): Generator<string> {
  const columns = ["date", "method", "asset", ...data.columns];
  const render = (rows: Value[][]) =>
    renderReport({ title: "", context: [], sections: [], tidy: { columns, rows } }, "csv");
  const header = render([]);
  yield header;
  for (const { method, dates, matrices } of covariances) {
    for (let first = 0; first < dates.length; first += DATES_IN_PIECE) {
      const rows = matrices
        .slice(first, first + DATES_IN_PIECE)
        .flatMap((matrix, at) => matrix.map((row, i) => [dates[first + at], method, data.columns[i], ...row]));
      yield render(rows).slice(header.length);
    }
  }
}

import { listed } from "../../base/wording.js";
import { describeSteps } from "../../lcp/tabulate.js";
import type { DetectionResult, Regime } from "./detection.js";

export const NO_P_VALUES =
  "There are no p-values, since the table is from a critval that did not keep its null's distribution: " +
  "critval calibrate MODEL --table FILE makes it again with one.";

const tooCloseToCall = (where: string) =>
  `Too close to call ${where}: the statistic is within two standard errors of its critical ` +
  "value, so another seed could choose another window. More --replications, or --precision 0.01, would settle it.";

export function tooCloseRemarks({ tooClose = [] }: DetectionResult): string[] {
  return tooClose.length > 0 ? [tooCloseToCall(`at ${describeSteps(tooClose)}`)] : [];
}

/** The same for the summary of --each. */
export function tooCloseColumnRemarks(results: DetectionResult[]): string[] {
  const columns = results.flatMap(({ tooClose = [], column = "" }) => (tooClose.length > 0 ? [column] : []));
  return columns.length > 0 ? [tooCloseToCall(`in ${listed(columns, 12)}`)] : [];
}

/** The table of regimes has no column for it. */
export function unconvergedWarnings(regimes: Regime[]): string[] {
  const starts = regimes.flatMap(({ from, estimate }) => (estimate.converged === false ? [from] : []));
  return starts.length > 0
    ? [`The fit did not converge on the regime${starts.length > 1 ? "s" : ""} from ${listed(starts, 12)}.`]
    : [];
}

/** What a reader of one date's result must not miss. */
export function remarksOn(result: DetectionResult): string[] {
  return [...tooCloseRemarks(result), ...(result.undetermined ?? [])];
}

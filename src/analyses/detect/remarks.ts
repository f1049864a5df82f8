import { describeSteps } from "../../lcp/tabulate.js";
import type { DetectionResult } from "./detection.js";

export const NO_P_VALUES =
  "There are no p-values, since the table is from a critval that did not keep its null's distribution: " +
  "critval calibrate MODEL --table FILE makes it again with one.";

export function tooCloseRemarks({ tooClose = [] }: DetectionResult): string[] {
  if (tooClose.length === 0) return [];
  return [
    `Too close to call at ${describeSteps(tooClose)}: the statistic is within two standard errors of its critical ` +
      "value, so another seed could choose another window. More --replications, or --precision 0.01, would settle it.",
  ];
}

/** What a reader of one date's result must not miss. */
export function remarksOn(result: DetectionResult): string[] {
  return [...tooCloseRemarks(result), ...(result.undetermined ?? [])];
}

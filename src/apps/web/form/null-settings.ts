import { ladderFields } from "../../../lcp/ladder.js";

const OF_THE_TEST = [...Object.keys(ladderFields), "margin", "power", "eta", "cut"];

/** Whether a model's setting describes the simulated series, and not the windows or the statistic. */
export function isOfNull(key: string): boolean {
  return !OF_THE_TEST.includes(key);
}

/** Whether a setting only counts columns, and so is not asked for where there are data. */
export function countsColumns(key: string): boolean {
  return key === "dimension" || key === "regressors";
}

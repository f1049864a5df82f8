export type { Series } from "./data/series.js";
export { EngineError, InputError } from "./errors.js";
export { VERSION } from "./generated/version.js";
export type { ChartOptions } from "./io/plot/chart.js";
export { formatTable, plotTable, readTable, type TableFormat } from "./io/table/index.js";
export type { RuleOptions } from "./lcp/rules.js";
export type { RuleTable, Table, TableStep } from "./lcp/table.js";
export type { Progress, RunControl } from "./progress.js";

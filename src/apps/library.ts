// The package's functions as callers meet them. A misspelt option would otherwise fall back to its default in silence.

import * as detection from "../analyses/detect/detect.js";
import type { Detection } from "../analyses/detect/detection.js";
import * as forecasting from "../analyses/forecast/forecast.js";
import { type ForecastOptions, forecastFields } from "../analyses/forecast/options.js";
import type { ForecastResult } from "../analyses/forecast/result.js";
import { type RiskOptions, riskFields, riskVolatilityFields } from "../analyses/risk/options.js";
import type { RiskResult } from "../analyses/risk/result.js";
import * as portfolio from "../analyses/risk/risk.js";
import { InputError } from "../base/errors.js";
import { checkFields, type Fields, quote, type ValuesOf } from "../base/field.js";
import * as calibration from "../calibration/calibrate.js";
import type { ShardResult } from "../calibration/shard.js";
import { simulationFields } from "../calibration/simulation.js";
import type { Verification } from "../calibration/verification/result.js";
import * as verification from "../calibration/verification/verify.js";
import { preparationFields } from "../data/options.js";
import * as reading from "../data/read/index.js";
import type { Series } from "../data/series.js";
import { engineFields } from "../engines/options.js";
import { ruleFields } from "../lcp/rules.js";
import type { Table } from "../lcp/table.js";
import { MODELS } from "../models/index.js";

const { values, units, nonpositive, shift } = preparationFields;
/** The data options that act only once a model is known. */
const laterFields = { values, units, nonpositive, shift };

type Carrier = Series & { options?: ValuesOf<typeof laterFields> };

const keysOf = (...sets: Fields[]) => sets.flatMap(Object.keys);
const RUN = [...keysOf(engineFields, simulationFields), "device", "signal", "onProgress", "onNote", "quiet"];
const DATA = keysOf(preparationFields, reading.readingFields);
const NULL = [
  ...RUN,
  ...DATA,
  ...keysOf(ruleFields, ...MODELS.map(({ fields }) => fields)),
  "model",
  "precision",
  "draws",
];

function refuseUnknown(name: string, options: object, known: string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`${name} takes an object of options, not ${quote(options)}`);
  }
  const [unknown] = Object.entries(options).find(([key, value]) => value !== undefined && !known.includes(key)) ?? [];
  if (unknown === undefined) return;
  const alike = known.find((key) => key.length > 2 && key.slice(0, 3) === unknown.slice(0, 3).toLowerCase());
  throw new InputError(`${name} has no option ${quote(unknown)}${alike ? `; it has ${alike}` : ""}`, unknown);
}

/** The options, over those that their series was read with. */
function checked<Options extends { series?: Carrier; fit?: Carrier }>(name: string, options: Options, known: string[]) {
  refuseUnknown(name, options, known);
  return { ...options, ...(options.series ?? options.fit)?.options, ...checkFields(laterFields, options) };
}

/** Simulates the null, and finds the critical values under each rule asked for. */
export async function calibrate(options: calibration.CalibrateOptions): Promise<Table> {
  return calibration.calibrate(checked("calibrate", options, [...NULL, "fit", "shard"]));
}

/** Fills one share of the blocks in `draws`. When all shares are there, `calibrate` makes the table from them. */
export async function fillShard(options: calibration.ShardOptions): Promise<ShardResult> {
  return calibration.fillShard(checked("fillShard", options, [...NULL, "fit", "shard"]));
}

/** Tries every rule of a table on fresh draws of its null. A table that fails gives `passed: false`, not an error. */
export async function verify(options: verification.VerifyOptions): Promise<Verification> {
  refuseUnknown("verify", options, [...RUN, "table"]);
  return verification.verify(options);
}

/** Finds the longest recent window in which the model's parameters held still, and the estimate on it. */
export async function detect(options: detection.DetectOptions): Promise<Detection> {
  return detection.detect(checked("detect", options, [...NULL, ...keysOf(detection.detectFields), "series", "table"]));
}

/** The CIR mean and exact bands of a future rate, from the fit on the homogeneous window; and their back-test. */
export async function forecast(options: ForecastOptions): Promise<ForecastResult> {
  return forecasting.forecast(checked("forecast", options, [...NULL, ...keysOf(forecastFields), "series", "table"]));
}

/** A portfolio's value at risk and expected shortfall for the next period, by GHICA or its rivals, and their back-test. */
export async function risk(options: RiskOptions): Promise<RiskResult> {
  const known = [...RUN, ...DATA, ...keysOf(riskFields, riskVolatilityFields), "series", "covariance"];
  return portfolio.risk(checked("risk", options, known));
}

/**
 * Reads CSV, text or .xlsx into a series, oldest first. Its notes tell every choice that was made.
 * `values`, `units`, `nonpositive` and `shift` travel with the series to the function that takes it.
 */
export function readSeries(input: reading.ReadInput, options: reading.ReadOptions & Carrier["options"] = {}): Series {
  refuseUnknown("readSeries", options, DATA);
  const later = checkFields(laterFields, options);
  return { ...reading.readSeries(input, options), ...(Object.keys(later).length > 0 && { options: later }) };
}

/** Tells how `readSeries` reads the same input. */
export function inspectSeries(input: reading.ReadInput, options: reading.ReadOptions = {}): reading.Inspection {
  refuseUnknown("inspectSeries", options, DATA);
  return reading.inspectSeries(input, options);
}

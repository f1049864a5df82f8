import { detectFields } from "../../analyses/detect/detect.js";
import type { Detection } from "../../analyses/detect/detection.js";
import * as detection from "../../analyses/detect/each.js";
import { firstCalibrationFields } from "../../analyses/detect/request.js";
import * as forecasting from "../../analyses/forecast/forecast.js";
import { forecastFields } from "../../analyses/forecast/options.js";
import { defaultModelFor } from "../../analyses/forecast/request.js";
import type { ForecastResult } from "../../analyses/forecast/result.js";
import { riskFields, riskVolatilityFields } from "../../analyses/risk/options.js";
import type { RiskResult } from "../../analyses/risk/result.js";
import * as portfolio from "../../analyses/risk/risk.js";
import { pickFields, switchField } from "../../base/field.js";
import * as calibration from "../../calibration/calibrate.js";
import { longRunFields } from "../../calibration/long-run.js";
import { nullFields } from "../../calibration/null.js";
import type { ShardResult } from "../../calibration/shard.js";
import { simulationFields } from "../../calibration/simulation.js";
import { readTable } from "../../calibration/table/read.js";
import type { Verification } from "../../calibration/verification/result.js";
import * as verification from "../../calibration/verification/verify.js";
import { preparationFields } from "../../data/options.js";
import * as reading from "../../data/read/index.js";
import type { Series } from "../../data/series.js";
import { engineFields } from "../../engines/options.js";
import { ruleFields } from "../../lcp/rules.js";
import type { Table } from "../../lcp/table.js";
import { type Estimates, readModel } from "../../models/index.js";
import { type Carrier, CONTROL, checked, laterFields, MODEL_KEYS, modelAndTable } from "./door.js";
import type {
  CalibrateOptions,
  DetectOptions,
  ForecastOptions,
  OwnModel,
  RiskOptions,
  ShardOptions,
} from "./options.js";
import { anyModelAndTable, ownModelOf, threadsOf } from "./own-model.js";

const DATA = { ...reading.readingFields, ...preparationFields };
const RUN = { ...DATA, ...ruleFields, ...simulationFields, ...engineFields };
const TEST = { ...RUN, ...firstCalibrationFields };
const TEST_KEYS = [...CONTROL, ...MODEL_KEYS, "series", "table"];

async function calibrationRequest(name: string, options: CalibrateOptions): Promise<calibration.CalibrationRequest> {
  const fields = { ...RUN, ...longRunFields, ...nullFields };
  return {
    ...checked(name, options, fields, [...CONTROL, ...MODEL_KEYS, "fit", "table", "set"]),
    ...(await anyModelAndTable(options)),
  };
}

/** Simulates the null, and finds the critical values under each rule asked for. */
export async function calibrate(options: CalibrateOptions): Promise<Table> {
  return calibration.calibrate(await calibrationRequest("calibrate", options));
}

/** Fills one share of the blocks in `draws`. When all shares are there, `calibrate` makes the table from them. */
export async function fillShard(options: ShardOptions): Promise<ShardResult> {
  return calibration.fillShard(await calibrationRequest("fillShard", options));
}

/** Tries every rule of a table on fresh draws of its null. A table that fails gives `passed: false`, not an error. */
export async function verify(options: verification.VerifyOptions & { model?: OwnModel }): Promise<Verification> {
  const request = checked("verify", options, { ...DATA, ...simulationFields, ...engineFields }, [
    ...CONTROL,
    "table",
    "data",
    "model",
  ]);
  const model =
    options.model === undefined ? undefined : ((await ownModelOf(options.model)) ?? readModel(options).model);
  return verification.verify({ ...request, ...threadsOf(model), table: readTable(options.table, "the table") }, model);
}

/**
 * Finds the longest recent window in which the model's parameters held still, the estimate on it, and the date of the
 * change that ends it. Where a literal names the model, estimates have that model's own type.
 */
export function detect<Name extends keyof Estimates>(
  options: DetectOptions & { model: Name | { name: Name } },
): Promise<Detection<Name>>;
export function detect(options: DetectOptions): Promise<Detection>;
export async function detect(options: DetectOptions): Promise<Detection> {
  const request = checked("detect", options, { ...TEST, ...detectFields }, [...TEST_KEYS, "set"]);
  return (await detection.detect({ ...request, ...(await anyModelAndTable(options)) })).detection;
}

/** The mean and bands of a future value, from the CIR or autoregressive fit on the homogeneous window; and their back-test. */
export async function forecast(options: ForecastOptions): Promise<ForecastResult> {
  const request = checked("forecast", options, { ...TEST, ...forecastFields }, TEST_KEYS);
  return (await forecasting.forecast({ ...request, ...modelAndTable(options, defaultModelFor(options.table)) })).result;
}

/** A portfolio's value at risk and expected shortfall for the next period, by GHICA or its rivals, and their back-test. */
export async function risk(options: RiskOptions): Promise<RiskResult> {
  const fields = { ...RUN, ...riskFields, ...riskVolatilityFields, covariance: switchField("") };
  return portfolio.risk(checked("risk", options, fields, [...CONTROL, "series"]));
}

/**
 * Reads CSV, text or .xlsx into a series, oldest first. Its notes tell every choice that was made.
 * `values`, `units`, `nonpositive`, `weekends` and `shift` travel with the series to the function that takes it.
 */
export function readSeries(input: reading.ReadInput, options: reading.ReadOptions & Carrier["options"] = {}): Series {
  const request = checked("readSeries", options, DATA);
  const later = pickFields(laterFields, request);
  return { ...reading.readSeries(input, request), ...(Object.keys(later).length > 0 && { options: later }) };
}

/** Tells how `readSeries` reads the same input. */
export function inspectSeries(input: reading.ReadInput, options: reading.ReadOptions = {}): reading.Inspection {
  return reading.inspectSeries(input, checked("inspectSeries", options, DATA));
}

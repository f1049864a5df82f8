import { checkFields, switchField } from "../../base/field.js";
import type { Observations } from "../../data/series.js";
import { VERSION } from "../../generated/version.js";
import type { Detection } from "./detection.js";
import { historyNeeded, lookBackAtEach } from "./look-back.js";
import { atField, prepareTest, recordOf, type TestOptions } from "./prepare-test.js";
import { gatherWarnings, indicesFrom, rollOver } from "./rolling.js";

export interface DetectOptions extends TestOptions {
  /** Look back from every date that has the history for the first step. */
  rolling?: boolean;
}

export const detectFields = {
  at: atField,
  rolling: switchField("look back from every date, each time up to the first rejection"),
};

/** A detection with the data that it was made from, which its plots show. */
export async function detectWithData(
  options: DetectOptions,
): Promise<{ detection: Detection; observations: Observations }> {
  const { rolling = false } = checkFields(detectFields, options);
  const prepared = await prepareTest(options, rolling);
  const { settings, criticalValues, observations } = prepared;
  const test = { settings, criticalValues };
  const last = observations.rows.length - 1;
  const first = rolling ? historyNeeded(test)[1] - 1 : last;
  const indices = indicesFrom(first, last);
  const found = rolling
    ? await rollOver(test, observations, indices, options)
    : lookBackAtEach(test, observations, indices, true);
  const detection: Detection = {
    format: "critval-detection",
    version: 1,
    programVersion: VERSION,
    ...recordOf(prepared, options),
    rolling,
    results: found.map(({ result }) => result),
    notes: prepared.notes,
    warnings: [...prepared.warnings, ...(rolling ? gatherWarnings(found) : found[0].warnings)],
  };
  return { detection, observations };
}

export async function detect(options: DetectOptions): Promise<Detection> {
  return (await detectWithData(options)).detection;
}

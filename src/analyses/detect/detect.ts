import { switchField, type ValuesOf } from "../../base/field.js";
import type { Observations } from "../../data/series.js";
import { VERSION } from "../../generated/version.js";
import type { Model } from "../../models/model.js";
import type { Detection } from "./detection.js";
import { historyNeeded, lookBackAtEach } from "./look-back.js";
import { checkRoomToRoll, gatherWarnings, indicesFrom, rollOver } from "./rolling.js";
import { atField, observationsUpTo, recordOf, type TestRequest, tableFor } from "./table-for.js";

export const detectFields = {
  at: atField,
  rolling: switchField("look back from every date, each time up to the first rejection"),
};

export type DetectRequest = TestRequest & ValuesOf<typeof detectFields>;

/** A detection, with the data and the model that its plots and components are made from. */
export interface Detected {
  detection: Detection;
  observations: Observations;
  model: Model;
}

export async function detect(request: DetectRequest): Promise<Detected> {
  const { model, rolling = false } = request;
  const observations = observationsUpTo(request);
  if (rolling) checkRoomToRoll(observations);

  const calibrated = await tableFor(request, observations, rolling);

  const { test } = calibrated;
  const last = observations.rows.length - 1;
  const found = rolling
    ? await rollOver(test, observations, indicesFrom(historyNeeded(test)[1] - 1, last), request)
    : lookBackAtEach(test, observations, [last], true);

  const detection: Detection = {
    format: "critval-detection",
    version: 1,
    programVersion: VERSION,
    ...recordOf(calibrated, observations, request),
    rolling,
    results: found.map(({ result }) => result),
    notes: calibrated.notes,
    warnings: [...calibrated.warnings, ...(rolling ? gatherWarnings(found) : found[0].warnings)],
  };
  return { detection, observations, model };
}

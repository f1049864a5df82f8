import { InputError } from "../../../base/errors.js";
import { pickFields } from "../../../base/field.js";
import { defaultNull, fitNull, observationsFor } from "../../../calibration/null.js";
import { type PreparationOptions, preparationFields } from "../../../data/options.js";
import { type Inspection, inspectionOf } from "../../../data/read/inspection.js";
import { checkLimit } from "../../../data/read/limits.js";
import { type ReadOptions, readingFields, readingFor } from "../../../data/read/options.js";
import { type DataFile, readFiles } from "../../../data/read/read.js";
import type { Series } from "../../../data/series.js";
import { modelNamed } from "../../../models/index.js";
import type { GivenSettings, Settings } from "../../../models/model.js";
import { isOfNull } from "../form/null-settings.js";
import { attempt, type Fault } from "../form/texts.js";

/** A typed 1/252 is still daily, and so outlasts the 1/250 that daily dates give. */
const SAME_SHAPE = 0.015;

/** A series, with the options that are still to be applied to it. */
export interface Data {
  series: Series;
  preparation: PreparationOptions;
}

export interface Reading extends Data {
  /** The options that were applied. */
  reading: ReadOptions;
  inspection: Inspection;
  notes: string[];
  warnings: string[];
  /** Why the model cannot take the series, which was read all the same. */
  unfit?: Fault;
}

export async function loadFile(file: File): Promise<DataFile> {
  checkLimit("bytes", file.size);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name} cannot be read: it is a folder, or has changed since it was opened`);
  });
  return { name: file.name, bytes };
}

export async function read(input: {
  files: File[];
  model: string;
  options: ReadOptions & PreparationOptions;
}): Promise<Reading> {
  const reading = pickFields(readingFields, input.options);
  const { columns: _columns, from: _from, to: _to, ...preparation } = pickFields(preparationFields, input.options);
  const found = readFiles(
    await Promise.all(input.files.map(loadFile)),
    readingFor(modelNamed(input.model).data.kind, reading),
  );
  const { series } = found;
  const faults: Fault[] = [];
  const observations = attempt(faults, () => observationsFor(modelNamed(input.model), series, preparation));
  const { notes = [], warnings = [] } = observations ?? series;
  return {
    series,
    preparation,
    reading,
    inspection: inspectionOf(found, reading),
    notes,
    warnings,
    unfit: faults.at(0),
  };
}

/** A null for the data, fitted or else the default, under the windows that the user has set. */
export function nullFor(input: Data & { model: string; given: GivenSettings; fitted: boolean }): {
  settings: Settings;
  warnings: string[];
} {
  const model = modelNamed(input.model);
  const observations = observationsFor(model, input.series, input.preparation);
  const shape = model.data.shape?.(observations, input.given) ?? {};
  const stays = ([key, value]: [string, unknown]) =>
    !isOfNull(key) || Math.abs(Number(value) / Number(shape[key]) - 1) < SAME_SHAPE;
  const kept = Object.fromEntries(Object.entries(input.given).filter(stays));
  const { settings } = defaultNull({ model, given: kept }, observations);
  model.data.check?.(settings, observations);
  if (!input.fitted) return { settings, warnings: [] };
  const fit = fitNull({ model, given: kept }, observations);
  return { settings: fit.settings, warnings: [...observations.warnings, ...fit.warnings] };
}

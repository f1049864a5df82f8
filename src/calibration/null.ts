import { type PreparationOptions, prepareObservations } from "../data/prepare.js";
import type { Observations, Series } from "../data/series.js";
import type { GivenSettings, Model, Settings } from "../models/model.js";

/** A series as the model takes it. */
export function observationsFor(model: Model, series: Series, options: PreparationOptions): Observations {
  return prepareObservations(series, model.data, options, { single: !model.multivariate });
}

/** The null fitted to the data. A setting that the user gave wins over its fitted value. */
export function fitNull(
  model: Model,
  given: GivenSettings,
  observations: Observations,
): { settings: Settings; warnings: string[] } {
  const known = { ...model.settingsFromShape(observations), ...given };
  const { fitted, warnings } = model.fitNull(observations, known);
  return { settings: model.resolve({ ...known, ...fitted, ...given }), warnings };
}

/** The default null in the data's shape, which looks nothing ahead. */
export function defaultNull(model: Model, given: GivenSettings, observations: Observations): Settings {
  return model.resolve({ ...model.settingsFromShape(observations), ...given });
}

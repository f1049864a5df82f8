import { type PreparationOptions, prepareObservations } from "../data/prepare.js";
import type { Observations, Series } from "../data/series.js";
import type { Hypothesis, Model, ModelChoice } from "../models/model.js";

/** A series as the model takes it. */
export function observationsFor(model: Model, series: Series, options: PreparationOptions): Observations {
  return prepareObservations(series, model.data.kind, options, { single: !model.data.multivariate });
}

/** The null fitted to the data. A setting that the user gave wins over its fitted value. */
export function fitNull(
  { model, given }: ModelChoice,
  observations: Observations,
): Hypothesis & { warnings: string[] } {
  const known = { ...model.data.shape?.(observations, given), ...given };
  const { fitted = {}, warnings = [] } = model.fitNull?.(observations, known) ?? {};
  return { model, settings: model.resolve({ ...known, ...fitted, ...given }), warnings };
}

/** The default null in the data's shape, which looks nothing ahead. */
export function defaultNull({ model, given }: ModelChoice, observations: Observations): Hypothesis {
  return { model, settings: model.resolve({ ...model.data.shape?.(observations, given), ...given }) };
}

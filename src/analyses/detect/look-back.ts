import { InputError } from "../../base/errors.js";
import { labelOf, type Observations } from "../../data/series.js";
import { decide } from "../../lcp/decision.js";
import { modelNamed } from "../../models/index.js";
import type { Settings } from "../../models/model.js";
import type { DetectionResult } from "./detection.js";

/** A calibrated test, as plain data that can be sent to a worker. */
export interface Test {
  settings: Settings;
  criticalValues: number[];
}

export interface LookedBack {
  result: DetectionResult;
  warnings: string[];
}

/** Observations that each step looks back over, from step 0 on. */
export function historyNeeded({ settings, criticalValues }: Test): number[] {
  const model = modelNamed(settings.name);
  return Array.from({ length: criticalValues.length + 1 }, (_, k) => model.observationsNeeded(settings, k));
}

/** The homogeneous window at each of the observations with these indices. */
export function lookBackAtEach(
  test: Test,
  observations: Observations,
  indices: number[],
  pastRejection = false,
): LookedBack[] {
  const { settings, criticalValues } = test;
  const model = modelNamed(settings.name);
  const lengths = model.lengths(settings);
  const needed = historyNeeded(test);
  const sizes = lengths.map((_, k) => model.observationsIn(settings, k));
  return indices.map((newest) => {
    const date = labelOf(observations, newest);
    const lookBack = model.lookBack(settings, observations, newest);
    const possibleSteps = needed.findLastIndex((count) => count <= newest + 1);
    const decision = decide((k) => lookBack.statistic(k), criticalValues, possibleSteps, pastRejection);
    const { accepted, statistics } = decision;
    if (!statistics.every(Number.isFinite)) {
      throw new InputError(`the ${model.name} model cannot be fitted to the data up to ${date}`);
    }
    const since = labelOf(observations, newest + 1 - sizes[accepted]);
    const result = { date, ...decision, length: lengths[accepted], since, estimate: lookBack.estimate(accepted) };
    return { result, warnings: lookBack.warnings() };
  });
}

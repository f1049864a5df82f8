import { InputError } from "../../base/errors.js";
import { labelOf, type Observations } from "../../data/series.js";
import { defineTask } from "../../engines/cpu/tasks.js";
import { decide } from "../../lcp/decision.js";
import { possibleSteps } from "../../lcp/ladder.js";
import type { Hypothesis } from "../../models/model.js";
import type { DetectionResult } from "./detection.js";

export interface Test extends Hypothesis {
  criticalValues: number[];
}

export interface LookedBack {
  result: DetectionResult;
  warnings: string[];
}

/** Observations that each step looks back over, from step 0 on. */
export function historyNeeded({ model, settings }: Hypothesis): number[] {
  const { spans, lags } = model.ladder(settings);
  return spans.map((span) => span + lags);
}

/** The homogeneous window at each of the observations with these indices. */
export function lookBackAtEach(
  test: Test,
  observations: Observations,
  indices: number[],
  pastRejection = false,
): LookedBack[] {
  const { model, settings, criticalValues } = test;
  const ladder = model.ladder(settings);
  const { lengths, lags } = ladder;
  return indices.map((newest) => {
    const date = labelOf(observations, newest);
    const lookBack = model.lookBack(settings, observations, newest, test.resampled);
    const steps = possibleSteps(ladder, newest + 1);
    const decision = decide((k) => lookBack.statistic(k), criticalValues, steps, pastRejection);
    const { accepted, statistics } = decision;
    if (!statistics.every(Number.isFinite)) {
      throw new InputError(`the ${model.name} model cannot be fitted to the data up to ${date}`);
    }
    const since = labelOf(observations, newest + 1 - lengths[accepted] - lags);
    const result = {
      date,
      ...decision,
      length: lengths[accepted],
      since,
      estimate: (lookBack.weightedFit?.(accepted) ?? lookBack.fit(lengths[accepted])).estimate,
    };
    return { result, warnings: lookBack.warnings() };
  });
}

export const lookBackTask = defineTask("lookBackAtEach", lookBackAtEach);

import { pickFields } from "../../base/field.js";
import { preparationFields, prepareObservations } from "../../data/prepare.js";
import { labelOf, type Observations } from "../../data/series.js";
import { Engine } from "../../engines/engine.js";
import { VERSION } from "../../generated/version.js";
import { compareMethods } from "./backtest/quantile-loss.js";
import { checkBacktestLength, checkFittable, warmUp } from "./checks.js";
import { type RiskRequest, type RiskSettings, resolveRiskOptions } from "./options.js";
import { rateWarnings, remarksOn } from "./remarks.js";
import type { RiskResult } from "./result.js";
import { Run } from "./run.js";
import { describeWeights, resolveWeights } from "./weights.js";

function recordOf(settings: RiskSettings, options: RiskRequest): RiskResult["settings"] {
  const { smoothing, rule, ...ghica } = settings.ghica;
  const { name: _name, ...ladder } = smoothing;
  return {
    ...pickFields(preparationFields, options),
    weights: describeWeights(settings.weights),
    probability: settings.probabilities,
    horizon: settings.horizons,
    method: settings.methods,
    backtest: settings.backtest,
    inSample: settings.inSample,
    track: settings.track,
    ...(settings.refit && { refit: settings.refit }),
    decay: settings.decay,
    ...ghica,
    ...rule,
    ...ladder,
  };
}

function describeData(observations: Observations): RiskResult["data"] {
  const returns = observations.rows.length;
  return {
    columns: observations.names,
    returns,
    from: labelOf(observations, 0),
    to: labelOf(observations, returns - 1),
  };
}

export async function risk(options: RiskRequest): Promise<RiskResult> {
  const settings = resolveRiskOptions(options);
  const { probabilities, horizons, backtest, track, covariance, refit } = settings;
  // Leaving stale dates out would hide real gains and losses of the other assets from the back-test.
  const observations = prepareObservations(options.series, "returns", options, { keepStale: true });
  const { length } = observations.rows;
  const holdings = resolveWeights(settings.weights, observations);
  const earliest = warmUp(observations.names.length);
  const first = Math.max(earliest, holdings.first);
  if (backtest) checkBacktestLength(observations, first, Math.max(...horizons));
  const start = backtest || track ? Math.min(first, length) : undefined;
  const firstDay = start ?? (covariance ? Math.min(earliest, length) : length);
  checkFittable(observations, length);
  if (refit) checkFittable(observations, firstDay);

  const task = { observations, holdings, probabilities, horizons, start, track };
  const remarks = remarksOn(settings, task);
  const notes = [...observations.notes, ...holdings.notes, ...remarks.notes];
  for (const note of notes) options.onNote?.(note);
  const run = new Run(settings, task, firstDay, options);
  const engine = new Engine(options);
  try {
    for (const method of settings.methods) await run.add(method, engine);
  } finally {
    await engine.close();
  }

  const { forecasts, backtests, covariances, warnings, ...fits } = run.findings;
  return {
    format: "critval-risk",
    version: 1,
    programVersion: VERSION,
    settings: recordOf(settings, options),
    data: describeData(observations),
    weights: holdings.on(length),
    forecasts,
    ...(backtest && { backtests, comparisons: compareMethods(backtests) }),
    ...fits,
    ...(covariance && { covariances }),
    notes,
    warnings: [...observations.warnings, ...remarks.warnings, ...warnings, ...rateWarnings(backtests)],
  };
}

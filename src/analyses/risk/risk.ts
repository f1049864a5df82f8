import { pickFields } from "../../base/field.js";
import { type PreparationOptions, preparationFields, prepareObservations } from "../../data/prepare.js";
import { labelOf, type Observations, type Series } from "../../data/series.js";
import { Engine } from "../../engines/engine.js";
import { VERSION } from "../../generated/version.js";
import { compareMethods } from "./backtest/quantile-loss.js";
import { checkBacktestLength, checkFittable, warmUp } from "./checks.js";
import { type CovarianceSink, CovariancesInMemory } from "./covariances.js";
import { type RiskRequest, type RiskSettings, resolveRiskOptions } from "./options.js";
import { withDetail } from "./paced.js";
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

/** Leaving stale dates out would hide real gains and losses of the other assets from the back-test. */
export function riskObservations(series: Series, options: PreparationOptions): Observations {
  return prepareObservations(series, "returns", options, { keepStale: true });
}

/** A `file` takes the covariances, in place of the result. */
export async function risk(options: RiskRequest, file?: CovarianceSink): Promise<RiskResult> {
  const settings = resolveRiskOptions(options);
  const { probabilities, horizons, backtest, track, covariance, refit } = settings;
  const observations = riskObservations(options.series, options);
  const { length } = observations.rows;
  const holdings = resolveWeights(settings.weights, observations);
  const earliest = warmUp(observations.names.length);
  const first = Math.max(earliest, holdings.first);
  if (backtest) checkBacktestLength(observations, first, Math.max(...horizons));
  const start = backtest || track ? Math.min(first, length) : undefined;
  const kept = covariance ? new CovariancesInMemory() : undefined;
  const sink = file ?? kept;
  const firstDay = start ?? (sink ? Math.min(earliest, length) : length);
  const dates = Array.from({ length: length + 1 - firstDay }, (_, at) => labelOf(observations, firstDay + at - 1));
  await sink?.begin({ columns: observations.names, methods: settings.methods, dates });
  const control = withDetail(options);
  await checkFittable(observations, length, control.detail);
  if (refit) await checkFittable(observations, firstDay, control.detail);

  const task = { observations, holdings, probabilities, horizons, start, track };
  const remarks = remarksOn(settings, task);
  const notes = [...observations.notes, ...holdings.notes, ...remarks.notes];
  for (const note of notes) options.onNote?.(note);
  const run = new Run(settings, task, firstDay, control, sink);
  const engine = new Engine(options);
  try {
    for (const method of settings.methods) await run.add(method, engine);
  } finally {
    await engine.close();
  }

  const { forecasts, backtests, warnings, ...fits } = run.findings;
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
    ...(kept && { covariances: kept.covariances }),
    notes,
    warnings: [...observations.warnings, ...remarks.warnings, ...warnings, ...rateWarnings(backtests)],
  };
}

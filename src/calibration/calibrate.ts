import type { PreparationOptions } from "../data/prepare.js";
import type { Series } from "../data/series.js";
import { Engine } from "../engines/engine.js";
import type { EngineOptions } from "../engines/options.js";
import { type RuleOptions, resolveRules } from "../lcp/rules.js";
import type { Table } from "../lcp/table.js";
import { type ModelOptions, readModel } from "../models/index.js";
import { checkFields } from "../options/field.js";
import type { RunControl } from "../progress.js";
import { fitNull, observationsFor } from "./null.js";
import { Simulation, simulationFields } from "./simulation.js";

export interface SimulationOptions {
  replications?: number;
  seed?: string;
}

export interface CalibrateOptions
  extends RuleOptions,
    SimulationOptions,
    EngineOptions,
    PreparationOptions,
    RunControl {
  model: ModelOptions | ModelOptions["name"];
  /** Data to fit the null to. The data options, such as `columns` and `units`, apply to it. */
  fit?: Series;
}

/** The simulation that the options ask for, with no draws yet. */
function plan(options: CalibrateOptions) {
  const { model, given } = readModel(options);
  const rules = resolveRules(options, model.defaults.rule);
  const { replications = model.defaults.replications, seed } = checkFields(simulationFields, options);
  const observations = options.fit && observationsFor(model, options.fit, options);
  const { settings, warnings } = observations
    ? fitNull(model, given, observations)
    : { settings: model.resolve(given), warnings: [] };
  const simulation = new Simulation(settings, seed, rules);
  for (const warning of [...(observations?.warnings ?? []), ...warnings]) simulation.warnings.add(warning);
  for (const note of observations?.notes ?? []) options.onNote?.(note);
  return { simulation, rules, replications };
}

/** Calibrates on an engine that the caller opened, and may use again. */
export async function calibrateOn(engine: Engine, options: CalibrateOptions): Promise<Table> {
  const { simulation, rules, replications } = plan(options);
  await simulation.extendTo(replications, engine, options);
  return simulation.table(rules);
}

/** Simulates the null, and finds the critical values under each rule asked for. */
export async function calibrate(options: CalibrateOptions): Promise<Table> {
  const engine = new Engine(options);
  return calibrateOn(engine, options).finally(() => engine.close());
}

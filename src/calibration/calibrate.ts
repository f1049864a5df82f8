import { InputError } from "../base/errors.js";
import { checkFields, numberField, textField } from "../base/field.js";
import type { RunControl } from "../base/progress.js";
import type { PreparationOptions } from "../data/prepare.js";
import type { Series } from "../data/series.js";
import { Engine } from "../engines/engine.js";
import type { EngineOptions } from "../engines/options.js";
import { VERSION } from "../generated/version.js";
import { type RuleOptions, resolveRules } from "../lcp/rules.js";
import type { Table } from "../lcp/table.js";
import { type ModelOptions, readModel } from "../models/index.js";
import { fitNull, observationsFor } from "./null.js";
import { defaultCap, type TableAt, tableToPrecision } from "./precision.js";
import { type ShardResult, shardField, shareOf } from "./shard.js";
import { Simulation, simulationFields } from "./simulation.js";
import { blocksFor, StoredSimulation } from "./stored.js";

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
  /** Simulates until every relative standard error is under this. `replications` is then the cap. */
  precision?: number;
  /** A folder that keeps the draws, so that a later call resumes, extends or reuses them. Not in a browser. */
  draws?: string;
}

export interface ShardOptions extends Omit<CalibrateOptions, "precision"> {
  draws: string;
  /** "i/n", with i from 1. */
  shard: string;
}

export const longRunFields = {
  precision: numberField("simulate until every relative standard error is under this; --replications is the cap", {
    above: 0,
    below: 1,
  }),
  draws: textField("keep the draws in this folder, to resume, extend or reuse them", "DIR"),
  shard: shardField,
};

/** The simulation that the options ask for, with no draws yet. */
function plan(options: CalibrateOptions) {
  const { model, given } = readModel(options);
  const rules = resolveRules(options, model.defaults.rule);
  const { replications, seed } = checkFields(simulationFields, options);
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
  const { precision, draws, shard } = checkFields(longRunFields, options);
  if (shard) throw new InputError("a shard gives no table: call fillShard, and then calibrate without shard", "shard");
  const { simulation, rules, replications } = plan(options);
  const cap = replications ?? (precision ? defaultCap(simulation) : simulation.model.defaults.replications);
  simulation.checkCapacity(cap);
  const stored = draws ? await StoredSimulation.open(simulation, draws) : undefined;
  await stored?.store.sweep();
  const tableAt: TableAt = async (count, control) => {
    await (stored ?? simulation).extendTo(count, engine, control);
    return simulation.table(rules);
  };
  const table = await (precision
    ? tableToPrecision(simulation.model, tableAt, { precision, cap }, options)
    : tableAt(cap, options));
  if (!stored) return table;
  for (const note of [...stored.notes(), ...(await stored.surplusNotes())]) options.onNote?.(note);
  return { ...table, warnings: [...table.warnings, ...stored.originWarnings(options.engine)] };
}

export async function calibrate(options: CalibrateOptions): Promise<Table> {
  const engine = new Engine(options);
  return calibrateOn(engine, options).finally(() => engine.close());
}

export async function fillShard(options: ShardOptions): Promise<ShardResult> {
  const { precision, draws, shard = "1/1" } = checkFields(longRunFields, options);
  if (!draws) throw new InputError("--shard needs --draws DIR, a folder for its blocks", "draws");
  if (precision) {
    throw new InputError("--shard cannot go with --precision: shares are cut from a fixed --replications", "precision");
  }
  const { simulation, replications = simulation.model.defaults.replications } = plan(options);
  // Better now than when every shard has run.
  simulation.checkCapacity(replications);
  const engine = new Engine(options);
  const stored = await StoredSimulation.open(simulation, draws);
  const { blockSize } = simulation.draws;
  const [from, to] = shareOf(shard, blocksFor(replications, blockSize));
  await stored.fill([from, to], engine, options).finally(() => engine.close());
  for (const note of stored.notes()) options.onNote?.(note);
  return {
    format: "critval-shard",
    version: 1,
    programVersion: VERSION,
    model: simulation.job.settings,
    seed: simulation.seed,
    replications,
    shard,
    firstBlock: from,
    blocks: to - from,
    simulatedBlocks: stored.counts.simulated / blockSize,
    warnings: [...simulation.warnings],
  };
}

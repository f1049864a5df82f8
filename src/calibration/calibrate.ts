import { InputError } from "../base/errors.js";
import { numberField, textField, type ValuesOf } from "../base/field.js";
import type { RunControl } from "../base/progress.js";
import type { PreparationOptions } from "../data/prepare.js";
import type { Series } from "../data/series.js";
import { Engine } from "../engines/engine.js";
import type { EngineOptions } from "../engines/options.js";
import { VERSION } from "../generated/version.js";
import { type RuleValues, resolveRules } from "../lcp/rules.js";
import type { Table } from "../lcp/table.js";
import type { ModelChoice } from "../models/model.js";
import { fitNull, observationsFor } from "./null.js";
import { defaultCap, type TableAt, tableToPrecision } from "./precision.js";
import { type ShardResult, shardField, shareOf } from "./shard.js";
import { Simulation, type simulationFields } from "./simulation.js";
import { blocksFor, StoredSimulation } from "./stored.js";

export const longRunFields = {
  precision: numberField("simulate until every relative standard error is under this; --replications is the cap", {
    above: 0,
    below: 1,
  }),
  draws: textField("keep the draws in this folder, to resume, extend or reuse them", "DIR"),
  shard: shardField,
};

/** How to simulate, once the null is known. Like every request, it has been checked at the door. */
export interface RunRequest
  extends RuleValues,
    ValuesOf<typeof simulationFields & typeof longRunFields>,
    EngineOptions,
    RunControl {}

export interface CalibrationRequest extends RunRequest, ModelChoice, PreparationOptions {
  fit?: Series;
}

/** The simulation that a request asks for, with no draws yet. */
function plan(request: CalibrationRequest) {
  const { model, given, fit, seed, replications } = request;
  const rules = resolveRules(request, model.defaults.rule);
  const observations = fit && observationsFor(model, fit, request);
  const { warnings, ...hypothesis } = observations
    ? fitNull(request, observations)
    : { model, settings: model.resolve(given), warnings: [] };
  const simulation = new Simulation(hypothesis, seed, rules);
  for (const warning of [...(observations?.warnings ?? []), ...warnings]) simulation.warnings.add(warning);
  for (const note of observations?.notes ?? []) request.onNote?.(note);
  return { simulation, rules, replications };
}

/** Calibrates on an engine that the caller opened, and may use again. */
export async function calibrateOn(engine: Engine, request: CalibrationRequest): Promise<Table> {
  const { model, precision, draws, shard } = request;
  if (shard) throw new InputError("a shard gives no table: call fillShard, and then calibrate without shard", "shard");
  const { simulation, rules, replications } = plan(request);
  const cap = replications ?? (precision ? defaultCap(simulation) : model.defaults.replications);
  simulation.checkCapacity(cap);
  const stored = draws ? await StoredSimulation.open(simulation, draws) : undefined;
  await stored?.store.sweep();
  const tableAt: TableAt = async (count, control) => {
    await (stored ?? simulation).extendTo(count, engine, control);
    return simulation.table(rules);
  };
  const table = await (precision
    ? tableToPrecision(model, tableAt, { precision, cap }, request)
    : tableAt(cap, request));
  if (!stored) return table;
  for (const note of [...stored.notes(), ...(await stored.surplusNotes())]) request.onNote?.(note);
  return { ...table, warnings: [...table.warnings, ...stored.originWarnings(request.engine)] };
}

export async function calibrate(request: CalibrationRequest): Promise<Table> {
  const engine = new Engine(request);
  return calibrateOn(engine, request).finally(() => engine.close());
}

export async function fillShard(request: CalibrationRequest): Promise<ShardResult> {
  const { precision, draws, shard = "1/1" } = request;
  if (!draws) throw new InputError("--shard needs --draws DIR, a folder for its blocks", "draws");
  if (precision) {
    throw new InputError("--shard cannot go with --precision: shares are cut from a fixed --replications", "precision");
  }
  const { simulation, replications = request.model.defaults.replications } = plan(request);
  // Better now than when every shard has run.
  simulation.checkCapacity(replications);
  const engine = new Engine(request);
  const stored = await StoredSimulation.open(simulation, draws);
  const { blockSize } = simulation.draws;
  const [from, to] = shareOf(shard, blocksFor(replications, blockSize));
  await stored.fill([from, to], engine, request).finally(() => engine.close());
  for (const note of stored.notes()) request.onNote?.(note);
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

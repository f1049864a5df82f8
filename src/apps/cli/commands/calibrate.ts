import { resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../../base/errors.js";
import { type CalibrationRequest, calibrate, fillShard } from "../../../calibration/calibrate.js";
import { longRunFields } from "../../../calibration/long-run.js";
import { nullFields } from "../../../calibration/null.js";
import type { ShardResult } from "../../../calibration/shard.js";
import { MANIFEST_NAME } from "../../../calibration/store/folder-store.js";
import { tableChart, tableReport } from "../../../calibration/table/index.js";
import type { Report } from "../../../output/report/report.js";
import { addDataOptions, addFile, loadOptionalSeries } from "../data.js";
import { addFields, type RawOptions, readFields } from "../fields.js";
import {
  addCalibrationOptions,
  addModelOptions,
  MODEL_ARGUMENT_HELP,
  readCalibrationOptions,
} from "../model-options.js";
import { addOutputOptions, checkOutputs, emitResult } from "../output.js";
import { addSetOption, chooseModel } from "../own-model.js";
import { openSession } from "../session.js";
import { loadTable } from "../table-file.js";

function protectManifest(folder: string, raw: RawOptions): void {
  const clash = ((raw.out ?? []) as string[]).find((path) => resolve(path) === resolve(folder, MANIFEST_NAME));
  if (clash) throw new InputError(`--out ${clash} is the manifest of --draws: choose another name`, "out");
}

function describeShare({ shard, firstBlock, blocks }: ShardResult, folder: string): string {
  if (blocks === 0) return `Shard ${shard} has nothing to do: there are more shards than blocks.`;
  const held = blocks === 1 ? `block ${firstBlock} is` : `blocks ${firstBlock} to ${firstBlock + blocks - 1} are`;
  return `Shard ${shard} is done: ${held} in ${folder}.`;
}

/** Shards run side by side with the options of the last command, so none of them writes its files. */
async function runShard(options: CalibrationRequest, raw: RawOptions): Promise<void> {
  const session = openSession(raw);
  const result = await fillShard(options);
  const report = (): Report => ({
    title: describeShare(result, String(options.draws)),
    context: ["When all shards are done, the same command without --shard makes the table."],
    sections: [],
  });
  await emitResult({ json: raw.json }, { json: result, report });
  session.warn(...result.warnings);
  if (raw.out || raw.plot) session.warn("A shard makes no table, so --out and --plot wrote nothing.");
}

async function run(name: string, raw: RawOptions): Promise<void> {
  const session = openSession(raw);
  const { shard, ...longRun } = readFields(raw, { ...longRunFields, ...nullFields });
  const chosen = { ...(await chooseModel(name, raw)), ...readCalibrationOptions(raw), ...longRun };
  const files = (raw.fit ?? []) as string[];
  const tablePath = raw.table as string | undefined;
  checkOutputs(raw, [...files, tablePath, raw.mixing as string | undefined], longRun.draws);
  if (longRun.draws) protectManifest(longRun.draws, raw);
  const repeated = tablePath === undefined ? undefined : await loadTable(tablePath);
  const { series: fit, ...data } = await loadOptionalSeries("fit", raw, chosen.model.data.kind);
  const options = { ...chosen, ...data, table: repeated, fit, ...session.control };
  if (shard) return runShard({ ...options, shard }, raw);
  const table = await calibrate(options);
  // A table knows neither its data's file nor its module's, so there the command as it was typed says more.
  const typed = (table.null?.kind === "resample" || Boolean(chosen.model.own)) && {
    command: undefined,
    briefCommand: undefined,
  };
  const report = () => ({ ...tableReport(table), ...typed });
  await emitResult(raw, { json: table, report, chart: () => ({ ...tableChart(table), ...typed }) });
  session.warn(...table.warnings);
}

export function registerCalibrate(program: Command): void {
  const command = program
    .command("calibrate")
    .description("simulate a null, and print its table of critical values")
    .argument("<model>", MODEL_ARGUMENT_HELP)
    .option("--fit <FILE>", "fit the null to this data file; may be repeated", addFile)
    .option("--table <FILE>", "make this table again, from the null and the pool that it holds");
  addFields(addCalibrationOptions(command), "Simulation", { ...nullFields, ...longRunFields });
  addOutputOptions(addDataOptions(addModelOptions(command)), { plot: true }).action(run);
  addSetOption(command);
}

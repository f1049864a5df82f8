import type { Command } from "commander";
import { calibrate } from "../../calibration/calibrate.js";
import { preparationFields } from "../../data/options.js";
import { InputError } from "../../errors.js";
import { readingFields } from "../../io/read/options.js";
import { tableChart, tableReport } from "../../io/table/index.js";
import { flagOf } from "../../options/field.js";
import { addDataOptions, loadSeries } from "../data.js";
import type { RawOptions } from "../fields.js";
import {
  addCalibrationOptions,
  addModelOptions,
  MODEL_ARGUMENT_HELP,
  readCalibrationOptions,
  readModelOptions,
} from "../model-options.js";
import { addOutputOptions, checkOutputs, emitResult } from "../output.js";
import { openSession } from "../session.js";

async function dataToFit(files: string[], raw: RawOptions) {
  if (files.length > 0) {
    const { series, preparation } = await loadSeries(files, raw);
    return { fit: series, ...preparation };
  }
  const idle = Object.keys({ ...preparationFields, ...readingFields }).find((key) => raw[key] !== undefined);
  if (idle) throw new InputError(`${flagOf(idle)} is about a data file, so it needs --fit FILE`, idle);
  return {};
}

async function run(name: string, raw: RawOptions): Promise<void> {
  const session = openSession(raw);
  const options = { model: readModelOptions(name, raw), ...readCalibrationOptions(raw) };
  const files = (raw.fit ?? []) as string[];
  checkOutputs(raw, [...files, raw.mixing as string | undefined]);
  const table = await calibrate({ ...options, ...(await dataToFit(files, raw)), ...session.control });
  await emitResult(raw, { json: table, report: () => tableReport(table), chart: () => tableChart(table) });
  session.warn(...table.warnings);
}

export function registerCalibrate(program: Command): void {
  const command = program
    .command("calibrate")
    .description("simulate a null, and print its table of critical values")
    .argument("<model>", MODEL_ARGUMENT_HELP)
    .option("--fit <FILE>", "fit the null to this data file; may be repeated", (file, before?: string[]) => [
      ...(before ?? []),
      file,
    ]);
  addOutputOptions(addDataOptions(addModelOptions(addCalibrationOptions(command))), { plot: true }).action(run);
}

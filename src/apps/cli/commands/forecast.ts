import type { Command } from "commander";
import { firstCalibrationFields } from "../../../analyses/detect/request.js";
import { forecastChart } from "../../../analyses/forecast/chart.js";
import { forecast } from "../../../analyses/forecast/forecast.js";
import { forecastFields } from "../../../analyses/forecast/options.js";
import { forecastReport } from "../../../analyses/forecast/report.js";
import { cir } from "../../../models/cir/index.js";
import { addDataOptions, loadSeries } from "../data.js";
import { addFields, type RawOptions, readFields } from "../fields.js";
import { addCalibrationOptions, addModelOptions, readCalibrationOptions, readModelOptions } from "../model-options.js";
import { addOutputOptions, checkOutputs, emitResult } from "../output.js";
import { openSession } from "../session.js";
import { loadTable } from "../table-file.js";

async function run(files: string[], raw: RawOptions): Promise<void> {
  const session = openSession(raw);
  const options = {
    ...readModelOptions("cir", raw),
    ...readFields(raw, { ...forecastFields, ...firstCalibrationFields }),
    ...readCalibrationOptions(raw),
  };
  const tablePath = raw.table as string | undefined;
  checkOutputs(raw, [...files, tablePath]);
  const table = tablePath === undefined ? undefined : await loadTable(tablePath);
  const { series, preparation, reading } = await loadSeries(files, raw);
  const found = await forecast({ ...options, ...preparation, series, table, ...session.control });
  const { result } = found;
  Object.assign(result.data.options, reading);
  await emitResult(raw, { json: result, report: () => forecastReport(result), chart: () => forecastChart(found) });
  session.warn(...result.warnings);
}

export function registerForecast(program: Command): void {
  const command = program
    .command("forecast")
    .description("forecast an interest rate, with bands, from its adaptive CIR fit; and back-test that")
    .argument("<files...>", "a series of rates; - is standard input")
    .optionsGroup("Forecast:")
    .option("--table <FILE>", "a cir table from calibrate; without it, one is calibrated first");
  addCalibrationOptions(addDataOptions(addFields(command, "Forecast", forecastFields)));
  addOutputOptions(addModelOptions(command, [cir]), { plot: true }).action(run);
  addFields(command, "Simulation", firstCalibrationFields);
}

import type { Command } from "commander";
import { conclusionOf, verificationChart, verificationReport } from "../../../calibration/verification/report.js";
import { verificationFields, verify } from "../../../calibration/verification/verify.js";
import { engineFields } from "../../../engines/options.js";
import { builtInModel } from "../../../models/index.js";
import { addDataOptions, addFile, loadOptionalSeries } from "../data.js";
import { addFields, type RawOptions, readFields } from "../fields.js";
import { addOutputOptions, checkOutputs, emitResult } from "../output.js";
import { modelAt } from "../own-model.js";
import { openSession } from "../session.js";
import { loadTable } from "../table-file.js";

async function run(path: string, raw: RawOptions): Promise<void> {
  const session = openSession(raw);
  const options = readFields(raw, { ...verificationFields, ...engineFields });
  checkOutputs(raw, [path, ...((raw.data ?? []) as string[])]);
  const table = await loadTable(path);
  const model = raw.model === undefined ? undefined : await modelAt(String(raw.model));
  const { series: data, ...preparation } = await loadOptionalSeries(
    "data",
    raw,
    builtInModel(table.model.name)?.data.kind ?? "values",
  );
  const result = await verify({ table, data, ...preparation, ...options, ...session.control }, model);
  await emitResult(raw, {
    json: result,
    report: () => verificationReport(result),
    chart: () => verificationChart(result),
  });
  session.warn(...result.warnings);
  if (!result.passed) throw new Error(conclusionOf(result));
}

export function registerVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("try a table on fresh draws; exits with status 1 if it fails")
    .argument("<table>", "a table's JSON file, or - for standard input")
    .option("--model <PATH>", "the module of a model of one's own, which a table never loads by itself")
    .option(
      "--data <FILE>",
      "draw from this file's pool, to show whether the table suits it; may be repeated",
      addFile,
    );
  addFields(command, "Simulation", verificationFields);
  addFields(command, "Engine", engineFields);
  addOutputOptions(addDataOptions(command), { plot: true }).action(run);
}

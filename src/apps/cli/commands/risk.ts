import { existsSync } from "node:fs";
import { extname } from "node:path";
import type { Command } from "commander";
import { riskChart } from "../../../analyses/risk/chart.js";
import { riskFields, riskVolatilityFields } from "../../../analyses/risk/options.js";
import { riskReport } from "../../../analyses/risk/report.js";
import { risk } from "../../../analyses/risk/risk.js";
import { checkWeightsSize, type Weights } from "../../../analyses/risk/weights.js";
import { InputError } from "../../../base/errors.js";
import { quote } from "../../../base/field.js";
import { causeOf } from "../../../base/platform/atomic-file.js";
import { type ReadOptions, readingFields } from "../../../data/read/options.js";
import { engineFields } from "../../../engines/options.js";
import { addDataOptions, bytesOf, loadSeries } from "../data.js";
import { addFields, type RawOptions, readFields } from "../fields.js";
import { addOutputOptions, checkExtraOutput, checkOutputs, emitResult } from "../output.js";
import { openSession } from "../session.js";

/** The argument of --weights, unless it reads as `equal` or as numbers. */
function weightsPath({ weights }: RawOptions): string | undefined {
  const { schema, fromText } = riskFields.weights;
  return typeof weights !== "string" || schema.safeParse(fromText(weights)).success ? undefined : weights;
}

async function loadWeights(name: string, format: ReadOptions): Promise<Weights> {
  const bytes = await bytesOf(name, checkWeightsSize).catch((error) => {
    const fault = `--weights must be ${riskFields.weights.allowed}, and ${quote(name)} cannot be read: ${causeOf(error)}`;
    throw new InputError(fault, "weights");
  });
  const { readWeights } = await import("../../../analyses/risk/read-weights.js");
  return readWeights({ name, bytes }, format);
}

function checkCovariancePath(path: string, inputs: string[], raw: RawOptions): void {
  checkExtraOutput("covariance", path, inputs, raw);
  if (![".csv", ".json"].includes(extname(path).toLowerCase()) && !existsSync(path)) {
    throw new InputError(`--covariance must name a file that ends in .csv or .json, not ${quote(path)}`, "covariance");
  }
}

/** The CSV writer is loaded only when it is needed. */
async function openCovarianceFile(path: string) {
  return new (await import("../covariance-file.js")).CovarianceFile(path);
}

async function run(files: string[], raw: RawOptions): Promise<void> {
  const session = openSession(raw);
  const [weightsFile, covarianceFile] = [weightsPath(raw), raw.covariance as string | undefined];
  const typed = weightsFile === undefined ? raw : { ...raw, weights: undefined };
  const options = readFields(typed, { ...riskFields, ...riskVolatilityFields, ...engineFields });
  const inputs = weightsFile === undefined ? files : [...files, weightsFile];
  checkOutputs(raw, inputs);
  if (covarianceFile !== undefined) checkCovariancePath(covarianceFile, inputs, raw);
  const { series, preparation, reading } = await loadSeries(files, raw);
  if (weightsFile !== undefined) options.weights = await loadWeights(weightsFile, readFields(raw, readingFields));

  const file = covarianceFile === undefined ? undefined : await openCovarianceFile(covarianceFile);
  const found = await risk({ ...options, ...preparation, series, ...session.control }, file).catch(async (error) => {
    await file?.discard();
    throw error;
  });
  const failure = await file?.finish();
  const result = { ...found, settings: { ...reading, ...found.settings, ...(weightsFile && { weightsFile }) } };
  // A file that failed is reported with the other outputs, once the result is safe.
  const extras = file && failure ? [{ path: file.path, contents: () => Promise.reject(failure) }] : [];
  await emitResult(raw, { json: result, report: () => riskReport(result), chart: () => riskChart(result), extras });
  if (file) session.note(`wrote ${file.path}`);
  session.warn(...result.warnings);
}

export function registerRisk(program: Command): void {
  const command = program
    .command("risk")
    .description("a portfolio's value at risk and expected shortfall by GHICA or its rivals, and their back-test")
    .argument("<files...>", "prices or returns, a column for each asset, joined on date; - is standard input");
  addFields(command, "Risk", riskFields)
    .optionsGroup("Risk:")
    .option("--covariance <FILE>", "write the covariance matrix at every date, as .csv or .json");
  addFields(addDataOptions(command), "GHICA's adaptive volatility", riskVolatilityFields);
  addOutputOptions(addFields(command, "Engine", engineFields), { plot: true }).action(run);
}

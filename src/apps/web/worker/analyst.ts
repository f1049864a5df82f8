import { detectionChart } from "../../../analyses/detect/chart.js";
import { componentsReport } from "../../../analyses/detect/components.js";
import { detect } from "../../../analyses/detect/each.js";
import { detectionReport } from "../../../analyses/detect/report.js";
import { forecastChart } from "../../../analyses/forecast/chart.js";
import { forecast } from "../../../analyses/forecast/forecast.js";
import { forecastReport } from "../../../analyses/forecast/report.js";
import { defaultModelFor } from "../../../analyses/forecast/request.js";
import { riskChart } from "../../../analyses/risk/chart.js";
import { readWeights } from "../../../analyses/risk/read-weights.js";
import { riskReport } from "../../../analyses/risk/report.js";
import { risk } from "../../../analyses/risk/risk.js";
import type { RunControl } from "../../../base/progress.js";
import type { ReadOptions } from "../../../data/read/options.js";
import type { Table } from "../../../lcp/table.js";
import type { Chart } from "../../../output/plot/chart.js";
import { type Report, renderReport } from "../../../output/report/index.js";
import { modelAndTable } from "../../library/door.js";
import { type Data, loadFile } from "./data.js";

export interface Finding {
  json: unknown;
  report: Report;
  chart: Chart;
  /** The independent components as CSV, where the model has such. */
  components?: string;
}

export interface Question extends Data {
  command: "detect" | "forecast" | "risk";
  /** The options that the series was read with, which results record. */
  reading: ReadOptions;
  table?: Table;
  weightsFile?: File;
  options: Record<string, unknown>;
  /** The same question for a shell. */
  commandLine: string;
}

type Answerer = (options: RunControl & Pick<Question, "series" | "table">, question: Question) => Promise<Finding>;

const COMMANDS: Record<Question["command"], Answerer> = {
  async detect(options, { reading }) {
    const found = await detect({ ...options, ...modelAndTable(options) });
    const { detection, model } = found;
    Object.assign(detection.data.options, reading);
    const unmixes = !detection.rolling && model.components;
    return {
      json: detection,
      report: detectionReport(detection),
      chart: detectionChart(found),
      components: unmixes ? renderReport(componentsReport(found), "csv") : undefined,
    };
  },
  async forecast(options, { reading }) {
    const found = await forecast({ ...options, ...modelAndTable(options, defaultModelFor(options.table)) });
    Object.assign(found.result.data.options, reading);
    return { json: found.result, report: forecastReport(found.result), chart: forecastChart(found) };
  },
  async risk(options, { reading, weightsFile }) {
    const weights = weightsFile && { weights: readWeights(await loadFile(weightsFile), reading) };
    const found = await risk({ ...options, ...weights });
    const settings = { ...reading, ...found.settings, ...(weightsFile && { weightsFile: weightsFile.name }) };
    const result = { ...found, settings };
    return { json: result, report: riskReport(result), chart: riskChart(result) };
  },
};

export function analyse(question: Question, { signal, onProgress }: RunControl): Promise<Finding> {
  const { command, series, preparation, table, options } = question;
  return COMMANDS[command]({ ...preparation, ...options, series, table, signal, onProgress }, question);
}

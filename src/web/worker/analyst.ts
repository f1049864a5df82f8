import { detectionChart } from "../../detection/chart.js";
import { componentsReport } from "../../detection/components.js";
import { detectWithData } from "../../detection/detect.js";
import { detectionReport } from "../../detection/report.js";
import type { Chart } from "../../io/plot/chart.js";
import { type Report, renderReport } from "../../io/report/index.js";
import type { Table } from "../../lcp/table.js";
import { modelNamed } from "../../models/index.js";
import type { RunControl } from "../../progress.js";
import { riskChart } from "../../risk/chart.js";
import { riskReport } from "../../risk/report.js";
import { risk } from "../../risk/risk.js";
import type { Data } from "./data.js";

export interface Finding {
  json: unknown;
  report: Report;
  chart: Chart;
  /** The independent components as CSV, where the model has such. */
  components?: string;
}

type Options = RunControl & Pick<Data, "series"> & { table?: Table };

const COMMANDS = {
  async detect(options: Options): Promise<Finding> {
    const { detection, observations } = await detectWithData(options);
    const unmixes = !detection.rolling && modelNamed(detection.model.name).components;
    return {
      json: detection,
      report: detectionReport(detection),
      chart: detectionChart(detection, observations),
      components: unmixes ? renderReport(componentsReport(detection, observations), "csv") : undefined,
    };
  },
  async risk(options: Options): Promise<Finding> {
    const result = await risk(options);
    return { json: result, report: riskReport(result), chart: riskChart(result) };
  },
};

export interface Question extends Data {
  command: keyof typeof COMMANDS;
  table?: Table;
  options: Record<string, unknown>;
  /** The same question for a shell. */
  commandLine: string;
}

export function analyse({ command, series, preparation, table, options }: Question, control: RunControl) {
  const { signal, onProgress } = control;
  return COMMANDS[command]({ ...preparation, ...options, series, table, signal, onProgress });
}

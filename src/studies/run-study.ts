import { DEFAULT_SEED, simulationFields } from "../calibration/simulation.js";
import { Engine } from "../engines/engine.js";
import type { EngineOptions } from "../engines/options.js";
import { InputError } from "../errors.js";
import { VERSION } from "../generated/version.js";
import type { Chart } from "../io/plot/chart.js";
import { cellValue } from "../io/report/cells.js";
import type { Cell, Report, Value } from "../io/report/report.js";
import { checkFields, switchField } from "../options/field.js";
import type { RunControl } from "../progress.js";
import type { StudyResult } from "./result.js";
import type { Findings, Study, StudyData, StudyRun } from "./study.js";

export const studyFields = {
  quick: switchField("fewer replications and dates, for rougher figures"),
  seed: simulationFields.seed,
};

export interface StudyOptions extends EngineOptions, RunControl {
  quick?: boolean;
  seed?: string;
  data?: StudyData;
}

export interface StudyOutcome {
  result: StudyResult;
  report: Report;
  charts: Record<string, Chart>;
}

function start(study: Study, run: StudyRun, data: StudyData | undefined): Promise<Findings> {
  if (!study.data) {
    if (data) throw new InputError(`${study.name} simulates its own data, and takes no file`);
    return study.run(run);
  }
  if (!data && !study.data.optional) {
    throw new InputError(`${study.name} needs a file with ${study.data.wanted}. ${study.data.where}`);
  }
  return study.run(run, data as StudyData);
}

function jsonValue(cell: Cell): Value {
  const value = cellValue(cell);
  return typeof value === "number" && !Number.isFinite(value) ? null : value;
}

export async function runStudy(study: Study, options: StudyOptions = {}): Promise<StudyOutcome> {
  const { quick = false, seed = DEFAULT_SEED } = checkFields(studyFields, options);
  const { threads, data, signal, onProgress, onNote } = options;
  const engine = new Engine(options);
  const run = { quick, seed, engine, threads, control: { signal, onProgress, onNote } };
  let findings: Findings;
  try {
    findings = await start(study, run, data);
  } finally {
    await engine.close();
  }
  const { tables, charts } = findings;
  const context = [
    ...findings.context,
    ...(quick ? ["A quick run: its figures are rougher than the full one's."] : []),
  ];
  const warnings = [...new Set([...(findings.warnings ?? []), ...engine.warnings])];
  const result: StudyResult = {
    format: "critval-study",
    version: 1,
    programVersion: VERSION,
    study: study.name,
    source: study.source,
    settings: { quick, seed, engine: engine.info?.name, ...data?.preparation },
    context,
    tables: tables.map(({ name, heading, columns, rows, notes = [] }) => ({
      name,
      heading,
      columns: columns.map((column) => column.heading),
      rows: rows.map((row) => row.map(jsonValue)),
      notes,
    })),
    warnings,
  };
  const title = `Study ${study.name}: ${study.summary}`;
  const report = { title, context: [`Published: ${study.source}`, ...context], sections: tables, warnings };
  return { result, report, charts };
}

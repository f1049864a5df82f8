import { type CalibrationRequest, calibrateOn } from "../calibration/calibrate.js";
import { FEW_REJECTIONS, type RuleTable, type Table } from "../lcp/table.js";
import type { StudyRun } from "./study.js";

/** Calibrates for a study, and says on which null. */
export function calibrateFor(run: StudyRun, nullName: string, options: CalibrationRequest): Promise<Table> {
  const { engine, seed, control } = run;
  control.onNote?.(`Calibrating on ${nullName}.`);
  return calibrateOn(engine, { seed, ...options, signal: control.signal, onProgress: control.onProgress });
}

export function criticalValuesOf({ steps }: RuleTable): number[] {
  return steps.map((step) => step.criticalValue);
}

/** How far a study's critical values can be trusted, in place of each table's own warnings. */
export function describePrecision(tables: RuleTable[]): string {
  const steps = tables.flatMap((table) => table.steps);
  const largest = Math.max(...steps.map((step) => step.standardError));
  const thin = steps.filter((step) => step.rejections < FEW_REJECTIONS).length;
  const rough = `; ${thin} of the ${steps.length} rest on under ${FEW_REJECTIONS} rejections, and are rough`;
  return `Our critical values have standard errors of up to ${largest.toPrecision(2)}${thin > 0 ? rough : ""}.`;
}

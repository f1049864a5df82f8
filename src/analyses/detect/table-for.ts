import { InputError } from "../../base/errors.js";
import { flagOf, pickFields } from "../../base/field.js";
import { counted } from "../../base/wording.js";
import { calibrate, longRunFields, type RunRequest } from "../../calibration/calibrate.js";
import { defaultNull, fitNull, observationsFor } from "../../calibration/null.js";
import { checkAgainstTable, checkSingleRule, hypothesisOf, pickRuleTable } from "../../calibration/table/match.js";
import { checkSeries } from "../../data/check.js";
import type { DateBound } from "../../data/cut.js";
import { cutSeries, dateField, type PreparationOptions, preparationFields } from "../../data/prepare.js";
import { labelOf, type Observations, type Series } from "../../data/series.js";
import { describeRule, ruleOf } from "../../lcp/rules.js";
import type { RuleTable, Table } from "../../lcp/table.js";
import type { Hypothesis, ModelChoice } from "../../models/model.js";
import type { Test } from "./look-back.js";

export const atField = dateField("the date to look back from (default: the last)");

/** For the calibration that is run when there is no table. */
export const firstCalibrationFields = { precision: longRunFields.precision, draws: longRunFields.draws };

/** What every analysis that applies a table to data is asked. */
export interface TestRequest extends RunRequest, ModelChoice, PreparationOptions {
  series: Series;
  /** Without one, a table is calibrated first. */
  table?: Table;
  /** The last date to use. */
  at?: DateBound;
}

/** A test, and where its critical values came from. */
export interface Calibrated {
  test: Test;
  table: Table;
  ruleTable: RuleTable;
  notes: string[];
  warnings: string[];
}

/** Cut before anything else, so that no later value can shape or spoil the result. */
export function observationsUpTo(request: TestRequest): Observations {
  const { at, model } = request;
  checkSingleRule(request);
  if (request.table) checkAgainstTable(request.table, request);
  const series = cutSeries(checkSeries(request.series), { to: at }, { to: "at" });
  const observations = observationsFor(model, series, request);
  const last = labelOf(observations, observations.rows.length - 1);
  if (at !== undefined && !last.startsWith(String(at))) {
    observations.notes.push(`The last observation up to ${at} is that of ${last}.`);
  }
  for (const note of observations.notes) request.onNote?.(note);
  return observations;
}

function checkData({ model, settings }: Hypothesis, observations: Observations): void {
  const { spans, lags } = model.ladder(settings);
  const { length } = observations.rows;
  model.data.check?.(settings, observations);
  if (length >= spans[1] + lags) return;
  const needed = counted(spans[1] + lags, model.data.kind.slice(0, -1));
  throw new InputError(`the first step needs ${needed}, and the data have ${length}`);
}

/** On the null fitted to the data; or, for `earlierDates`, on the default null, since a fit would tell them their future. */
async function calibrateFirst(request: TestRequest, observations: Observations, earlierDates: boolean) {
  const unfitted = defaultNull(request, observations);
  checkData(unfitted, observations);
  const { model, settings, warnings } = earlierDates ? { ...unfitted, warnings: [] } : fitNull(request, observations);
  const source = earlierDates ? "the default null, so that nothing looks ahead" : "the null fitted to the data";
  const note = `No table was given, so one is calibrated first, on ${source}: ${model.describe(settings)}.`;
  request.onNote?.(note);
  return { table: await calibrate({ ...request, given: settings, onNote: undefined }), notes: [note], warnings };
}

function givenTable(table: Table, request: TestRequest) {
  const idle = Object.keys(pickFields(firstCalibrationFields, request));
  return { table, notes: [], warnings: idle.map((key) => `${flagOf(key)} has no effect with a table.`) };
}

/** The critical values to test the data with: the given table's, or else those of one calibrated now. */
export async function tableFor(
  request: TestRequest,
  observations: Observations,
  earlierDates: boolean,
): Promise<Calibrated> {
  const found = request.table
    ? givenTable(request.table, request)
    : await calibrateFirst(request, observations, earlierDates);
  const { table } = found;
  const hypothesis = hypothesisOf(table, request.model);
  const ruleTable = pickRuleTable(table, request);
  checkData(hypothesis, observations);
  const warnings = [...observations.warnings, ...found.warnings];
  // In a grid, a warning about one rule starts with that rule's name.
  const others = table.tables.filter((other) => other !== ruleTable).map((other) => `${describeRule(ruleOf(other))}:`);
  const relevant = table.warnings.filter((warning) => !others.some((prefix) => warning.startsWith(prefix)));
  warnings.push(...relevant.filter((warning) => !warnings.includes(warning)).map((warning) => `Table: ${warning}`));
  const test = { ...hypothesis, criticalValues: ruleTable.steps.map((step) => step.criticalValue) };
  return { test, table, ruleTable, notes: [...observations.notes, ...found.notes], warnings };
}

/** What a result records of its table and its data, so that it can be reproduced. */
export function recordOf({ test, table, ruleTable }: Calibrated, observations: Observations, request: TestRequest) {
  const { settings, criticalValues } = test;
  const { replications, seed, engine } = table.simulation;
  const { length } = observations.rows;
  return {
    model: settings,
    lengths: table.lengths,
    ...ruleOf(ruleTable),
    falseAlarm: ruleTable.falseAlarm,
    criticalValues,
    standardErrors: ruleTable.steps.map((step) => step.standardError),
    simulation: { replications, seed, engine },
    data: {
      columns: observations.names,
      observations: length,
      from: labelOf(observations, 0),
      to: labelOf(observations, length - 1),
      options: pickFields({ ...preparationFields, at: atField }, request),
    },
  };
}

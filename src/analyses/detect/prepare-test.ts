import { InputError } from "../../base/errors.js";
import { checkFields, flagOf } from "../../base/field.js";
import type { RunControl } from "../../base/progress.js";
import { counted } from "../../base/wording.js";
import type { SimulationOptions } from "../../calibration/calibrate.js";
import { calibrate, longRunFields } from "../../calibration/calibrate.js";
import { defaultNull, fitNull, observationsFor } from "../../calibration/null.js";
import { simulationFields } from "../../calibration/simulation.js";
import { readTable } from "../../calibration/table/read.js";
import { checkSeries } from "../../data/check.js";
import type { DateBound } from "../../data/cut.js";
import { cutSeries, dateField, type PreparationOptions, preparationFields } from "../../data/prepare.js";
import { labelOf, type Observations, type Series } from "../../data/series.js";
import { type EngineOptions, engineFields } from "../../engines/options.js";
import { describeRule, type RuleOptions, ruleOf } from "../../lcp/rules.js";
import type { RuleTable, Table } from "../../lcp/table.js";
import { type ModelOptions, readModel } from "../../models/index.js";
import type { GivenSettings, Model, Settings } from "../../models/model.js";
import type { Test } from "./look-back.js";
import { checkAgainstTable, pickRuleTable, settingsOf, singleRuleOptions } from "./table-match.js";

export const atField = dateField("the date to look back from (default: the last)");

/** For the calibration that is run when there is no table. */
export const firstCalibrationFields = { precision: longRunFields.precision, draws: longRunFields.draws };

/** What every function that applies a table to data accepts. */
export interface TestOptions extends RuleOptions, SimulationOptions, EngineOptions, PreparationOptions, RunControl {
  series: Series;
  /** Without one, a table is calibrated first. */
  table?: Table;
  /** Needed only without a table. */
  model?: ModelOptions | ModelOptions["name"];
  /** As in `calibrate`, and only without a table. */
  precision?: number;
  draws?: string;
  /** The last date to use. */
  at?: DateBound;
}

export interface PreparedTest extends Test {
  /** The data up to `at`. */
  observations: Observations;
  table: Table;
  ruleTable: RuleTable;
  notes: string[];
  warnings: string[];
}

/** Cut before anything else, so that no later value can shape or spoil the result. */
function observationsUpTo(model: Model, options: TestOptions): Observations {
  const { at } = checkFields({ at: atField }, options);
  const series = cutSeries(checkSeries(options.series), { to: at }, { to: "at" });
  const observations = observationsFor(model, series, options);
  const last = labelOf(observations, observations.rows.length - 1);
  if (at !== undefined && !last.startsWith(String(at))) {
    observations.notes.push(`The last observation up to ${at} is that of ${last}.`);
  }
  return observations;
}

function checkHistory(model: Model, settings: Settings, observations: Observations): void {
  const needed = model.observationsNeeded(settings, 1);
  const { length } = observations.rows;
  if (length >= needed) return;
  const noun = model.data === "rates" ? "rate" : "return";
  throw new InputError(`the first step needs ${counted(needed, noun)}, and the data have ${length}`);
}

function nullFor(model: Model, given: GivenSettings, observations: Observations, fitted: boolean) {
  const settings = defaultNull(model, given, observations);
  checkHistory(model, settings, observations);
  model.checkData(settings, observations);
  return fitted ? fitNull(model, given, observations) : { settings, warnings: [] };
}

/**
 * The data and the critical values to test them with. Without a table it calibrates: on the null fitted to the data,
 * or, where `looksAtEarlierDates`, on the default null, since a fit would tell those dates about their future.
 * `checkFirst` may refuse the data before any time is spent on that.
 */
export async function prepareTest(
  options: TestOptions,
  looksAtEarlierDates: boolean,
  checkFirst?: (observations: Observations) => void,
): Promise<PreparedTest> {
  const stored = options.table === undefined ? undefined : readTable(options.table, "the table");
  const { model, given } = readModel(options, stored?.model.name);
  const simulation = checkFields(simulationFields, options);
  const engine = { ...checkFields(engineFields, options), device: options.device };
  const longRun = checkFields(firstCalibrationFields, options);
  const rule = singleRuleOptions(options);
  checkFields(preparationFields, options);
  if (stored) checkAgainstTable(stored, model, given, simulation);
  const observations = observationsUpTo(model, options);
  checkFirst?.(observations);
  const notes: string[] = [];
  const warnings = [...observations.warnings];
  if (stored) warnings.push(...Object.keys(longRun).map((key) => `${flagOf(key)} has no effect with a table.`));
  const note = (line: string) => {
    notes.push(line);
    options.onNote?.(line);
  };
  observations.notes.forEach(note);

  async function calibrateFirst(): Promise<Table> {
    const found = nullFor(model, given, observations, !looksAtEarlierDates);
    warnings.push(...found.warnings);
    const source = looksAtEarlierDates
      ? "the default null, so that nothing looks ahead"
      : "the null fitted to the data";
    note(`No table was given, so one is calibrated first, on ${source}: ${model.describe(found.settings)}.`);
    const { signal, onProgress } = options;
    return calibrate({
      model: found.settings as ModelOptions,
      ...rule,
      ...simulation,
      ...longRun,
      ...engine,
      signal,
      onProgress,
    });
  }

  const table = stored ?? (await calibrateFirst());
  const settings = settingsOf(table);
  const ruleTable = pickRuleTable(table, rule);
  model.checkData(settings, observations);
  checkHistory(model, settings, observations);
  // In a grid, a warning about one rule starts with that rule's name.
  const others = table.tables.filter((other) => other !== ruleTable).map((other) => `${describeRule(ruleOf(other))}:`);
  const relevant = table.warnings.filter((warning) => !others.some((prefix) => warning.startsWith(prefix)));
  warnings.push(...relevant.filter((warning) => !warnings.includes(warning)).map((warning) => `Table: ${warning}`));
  const criticalValues = ruleTable.steps.map((step) => step.criticalValue);
  return { settings, criticalValues, observations, table, ruleTable, notes, warnings };
}

/** What a result records of its table and its data, so that it can be reproduced. */
export function recordOf(prepared: PreparedTest, options: TestOptions) {
  const { settings, criticalValues, observations, table, ruleTable } = prepared;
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
      options: checkFields({ ...preparationFields, at: atField }, options),
    },
  };
}

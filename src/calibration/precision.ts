import { formatDuration, type Progress, type RunControl } from "../base/progress.js";
import { describeRule, ruleOf } from "../lcp/rules.js";
import { FEW_REJECTIONS, type Table, type TableStep } from "../lcp/table.js";
import type { Model } from "../models/model.js";
import { formatNumber } from "../output/report/cells.js";
import type { Simulation } from "./simulation.js";

/** Without --replications, the cap is what fits in about this much memory. */
const DEFAULT_CAP_BYTES = 1e9;
const MAX_DEFAULT_CAP = 10_000_000;

/** Looking too often would stop on a standard error that is low by luck; a rough estimate earns no long leap. */
const GROWTH = { min: 1.25, max: 4 };
const MARGIN = 1.1;

export interface PrecisionGoal {
  precision: number;
  cap: number;
}

/** Grows a simulation to so many replications, and gives its table. */
export type TableAt = (replications: number, control: RunControl) => Promise<Table>;

export function defaultCap({ draws: { layout } }: Simulation): number {
  const fitting = DEFAULT_CAP_BYTES / (4 * layout.columns.length + 2 * layout.steps);
  const unit = 10 ** Math.floor(Math.log10(fitting));
  return Math.min(Math.floor(fitting / unit) * unit, MAX_DEFAULT_CAP);
}

/**
 * How many times more draws a step needs; below 1 it has enough. A standard error that rests on few rejections proves
 * nothing, and a value of 0 has no relative error.
 */
function shortfallOf({ criticalValue, standardError, rejections }: TableStep, precision: number): number {
  if (criticalValue === 0) return 0;
  return Math.max((standardError / criticalValue / precision) ** 2, FEW_REJECTIONS / (rejections + 1));
}

function weakestStep({ tables }: Table, precision: number) {
  return tables
    .flatMap((table) => table.steps.map((step) => ({ table, step, shortfall: shortfallOf(step, precision) })))
    .reduce((weakest, other) => (other.shortfall > weakest.shortfall ? other : weakest));
}

function roughly(count: number): string {
  return formatNumber(Number(count.toPrecision(2)), "integer");
}

function capWarning(table: Table, { precision, cap }: PrecisionGoal): string {
  const { table: weakest, step, shortfall } = weakestStep(table, precision);
  const rule = table.tables.length > 1 ? ` (${describeRule(ruleOf(weakest))})` : "";
  const error = formatNumber(step.standardError / step.criticalValue, { significant: 2 });
  return (
    `A precision of ${precision} was not reached within the cap of ${formatNumber(cap, "integer")} replications: ` +
    `step ${step.step}${rule} has a relative standard error of ${error}, from ${step.rejections} rejections. ` +
    `It would take --replications of about ${roughly(MARGIN * shortfall * cap)}.`
  );
}

/** Reports progress toward the expected end of the run, not toward the next look at the standard errors. */
class Outlook {
  private perSecond = 0;
  private announced = 0;
  private total = 0;

  constructor(private readonly caller: RunControl) {}

  get control(): RunControl {
    const onProgress = (progress: Progress) => {
      const total = Math.max(this.total, progress.total);
      this.perSecond = progress.perSecond || this.perSecond;
      this.caller.onProgress?.({ ...progress, total, secondsLeft: this.secondsFor(total - progress.done) });
    };
    return { signal: this.caller.signal, onNote: this.caller.onNote, onProgress };
  }

  expect(needed: number, done: number, { precision, cap }: PrecisionGoal): void {
    this.total = Math.min(needed, cap);
    if (this.total < 1.5 * this.announced) return;
    this.announced = this.total;
    const seconds = this.secondsFor(this.total - done);
    const capped = needed > cap ? `, but the cap is ${formatNumber(cap, "integer")}` : "";
    const time = seconds === undefined ? "" : `: about ${formatDuration(seconds)} to go`;
    this.caller.onNote?.(
      `a precision of ${precision} should take about ${roughly(needed)} replications${capped}${time}`,
    );
  }

  private secondsFor(replications: number): number | undefined {
    return this.perSecond > 0 ? replications / this.perSecond : undefined;
  }
}

/**
 * Simulates until every relative standard error is under the goal. Where it looks next follows from the draws so far
 * and from nothing else, so it stops at the same count whatever the speed, the batches or the store's contents.
 */
export async function tableToPrecision(
  { defaults }: Model,
  tableAt: TableAt,
  goal: PrecisionGoal,
  control: RunControl,
): Promise<Table> {
  const inWholeBlocks = (count: number) => defaults.blockSize * Math.ceil(count / defaults.blockSize);
  const outlook = new Outlook(control);
  let count = inWholeBlocks(defaults.replications / 10);
  for (;;) {
    const table = await tableAt(Math.min(count, goal.cap), outlook.control);
    const { shortfall } = weakestStep(table, goal.precision);
    if (shortfall < 1) return table;
    if (count >= goal.cap) return { ...table, warnings: [capWarning(table, goal), ...table.warnings] };
    const needed = inWholeBlocks(count * Math.max(MARGIN * shortfall, GROWTH.min));
    outlook.expect(needed, count, goal);
    count = Math.min(needed, GROWTH.max * count);
  }
}

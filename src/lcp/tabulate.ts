import type { Draws } from "./draws.js";
import { budgetOf, describeRule, levelWarnings, type Rule, raise } from "./rules.js";
import { type FoundStep, searchCriticalValues } from "./search.js";
import { standardErrorsOf } from "./standard-errors.js";
import { FEW_REJECTIONS, type RuleTable } from "./table.js";

/** "step 3", "steps 1–4, 7". */
export function describeSteps(steps: number[]): string {
  const starts = steps.filter((step) => !steps.includes(step - 1));
  const ends = steps.filter((step) => !steps.includes(step + 1));
  const runs = starts.map((start, index) => (start === ends[index] ? `${start}` : `${start}–${ends[index]}`));
  return `${steps.length === 1 ? "step" : "steps"} ${runs.join(", ")}`;
}

/** A count of 0 or 1 says little about the rate of rejections, so it is taken from what one rejection costs. */
function replicationsForEnough(draws: Draws, rule: Rule, step: FoundStep, k: number): number {
  const near = step.neighbourhood?.near ?? new Int32Array();
  const { power } = budgetOf(rule);
  const costs = near.reduce((sum, draw) => sum + raise(draws.loss(draw, k - 1, step.bindingWindow), power), 0);
  const expected = Math.min((step.allowance * near.length) / costs, step.rejections + 1);
  return (draws.count * (FEW_REJECTIONS + 1)) / expected;
}

function roundUp(count: number): string {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return (Math.ceil(count / unit) * unit).toLocaleString("en-US");
}

function warningsOf(draws: Draws, rule: Rule, steps: FoundStep[]): string[] {
  const where = (holds: (step: FoundStep) => boolean) => steps.flatMap((step, index) => (holds(step) ? index + 1 : []));
  const zero = where((step) => step.criticalValue === 0);
  const thin = where((step) => step.criticalValue > 0 && step.rejections < FEW_REJECTIONS);
  const empty = thin.filter((k) => steps[k - 1].rejections === 0);
  const warnings = levelWarnings(rule);
  if (thin.length > 0) {
    const needed = Math.max(...thin.map((k) => replicationsForEnough(draws, rule, steps[k - 1], k)));
    warnings.push(
      `Fewer than ${FEW_REJECTIONS} rejections at ${describeSteps(thin)}: the values there are only a rough guide. ` +
        `It would take about ${roundUp(needed)} replications.`,
    );
  }
  if (empty.length > 0)
    warnings.push(`No rejection at ${describeSteps(empty)}: the value there is only a lower bound.`);
  if (zero.length > 0) {
    warnings.push(
      `The critical value at ${describeSteps(zero)} is 0, since every draw fits in the budget: it always rejects.`,
    );
  }
  return warnings;
}

/** One rule's table from the draws in hand. `lengths` are m_0 to m_K. */
export function tabulate(draws: Draws, rule: Rule, lengths: number[]): { table: RuleTable; warnings: string[] } {
  const found = searchCriticalValues(draws, rule);
  const errors = standardErrorsOf(draws, rule, found);
  const steps = found.steps.map(({ criticalValue, rejections }, index) => ({
    step: index + 1,
    length: lengths[index + 1],
    criticalValue,
    standardError: errors[index],
    rejections,
  }));
  const falseAlarm = steps.reduce((sum, step) => sum + step.rejections, 0) / draws.count;
  return {
    table: { ...rule, riskBound: found.riskBound, falseAlarm, steps },
    warnings: warningsOf(draws, rule, found.steps),
  };
}

/** The tables of a grid. Where there are several, each warning names its rule. */
export function tabulateAll(
  draws: Draws,
  rules: Rule[],
  lengths: number[],
): { tables: RuleTable[]; warnings: string[] } {
  const results = rules.map((rule) => tabulate(draws, rule, lengths));
  return {
    tables: results.map(({ table }) => table),
    warnings: results.flatMap(({ warnings }, index) =>
      warnings.map((warning) => (rules.length > 1 ? `${describeRule(rules[index])}: ${warning}` : warning)),
    ),
  };
}

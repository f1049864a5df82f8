import { budgetOf, ruleOf } from "../../lcp/rules.js";
import { FEW_REJECTIONS, type RuleTable } from "../../lcp/table.js";
import { MAX_STANDARD_ERRORS, type Verdict, type VerifiedRule, type VerifiedStep } from "./result.js";
import type { Spending } from "./spending.js";

const Z_95 = 1.959964;

function largest<Entry>(entries: Entry[], size: (entry: Entry) => number): Entry {
  return entries.reduce((best, entry) => (size(entry) > size(best) ? entry : best));
}

function verdictOf(excess: number, rejections: number): Verdict {
  if (rejections < FEW_REJECTIONS) return "skipped";
  return excess > MAX_STANDARD_ERRORS ? "fail" : "pass";
}

/** Wilson's interval, which holds up at small counts. */
function proportionInterval(share: number, count: number): [number, number] {
  const pull = Z_95 ** 2 / count;
  const centre = (share + pull / 2) / (1 + pull);
  const half = Math.sqrt(pull * share * (1 - share) + pull ** 2 / 4) / (1 + pull);
  return [Math.max(0, centre - half), Math.min(1, centre + half)];
}

/**
 * The search met the budget exactly on the table's draws, so the true cost is off it by their sampling error.
 * One draw has the same variance there as here, and the two errors add.
 */
function standardErrorsAbove(gap: number, variancePerDraw: number, fresh: number, calibrated: number): number {
  // When all draws come out alike, the count of draws still limits what they show.
  const variance = variancePerDraw > 0 ? variancePerDraw : 1 / fresh;
  return gap / Math.sqrt(variance * (1 / fresh + 1 / calibrated));
}

function riskBoundOf({ risks, count }: Spending): { mean: number; variance: number } {
  const means = risks.map((moments) => moments.over(count));
  return largest(means, ({ mean }) => mean);
}

function judgeSteps(table: RuleTable, spending: Spending, calibrated: number, allowance: number): VerifiedStep[] {
  const { share, cumulative } = budgetOf(ruleOf(table));
  const { count } = spending;
  const risk = riskBoundOf(spending);
  return table.steps.map(({ step, length, criticalValue }) => {
    const budget = ((cumulative ? step : 1) * share * risk.mean) / table.steps.length;
    const cost = largest(spending.charges(step), ({ sum }) => sum).over(count);
    const budgetUsed = cost.mean / budget;
    const variance = cost.variance / budget ** 2 + (budgetUsed ** 2 * risk.variance) / risk.mean ** 2;
    const reach = Z_95 * Math.sqrt(variance / count);
    const rejections = spending.rejections[step];
    // A few fresh rejections show next to no variance. The count that filled the budget has at least this much.
    const charged = table.steps.slice(cumulative ? 0 : step - 1, step).reduce((sum, each) => sum + each.rejections, 0);
    const minVariance = rejections < FEW_REJECTIONS ? calibrated / (charged + 1) - 1 : 0;
    const excess = standardErrorsAbove(budgetUsed - allowance, Math.max(variance, minVariance), count, calibrated);
    return {
      step,
      length,
      criticalValue,
      rejections,
      budgetUsed,
      budgetUsedInterval: [Math.max(0, budgetUsed - reach), budgetUsed + reach],
      excess,
      verdict: verdictOf(excess, rejections),
    };
  });
}

/** Holds what a table cost against `allowance` times what it promised. `calibrated` counts the draws that made it. */
export function judge(table: RuleTable, spending: Spending, calibrated: number, allowance = 1): VerifiedRule {
  const { count } = spending;
  const steps = judgeSteps(table, spending, calibrated, allowance);
  const rejections = steps.reduce((sum, step) => sum + step.rejections, 0);
  const falseAlarm = rejections / count;
  // Each value is the statistic of a draw that it just spares, so its own draws show one rejection too few a step.
  const promised = table.falseAlarm + steps.length / calibrated;
  // A large probability cannot double, so it is the hazard that may.
  const expected = allowance === 1 ? promised : 1 - Math.max(0, 1 - promised) ** allowance;
  const larger = Math.max(falseAlarm * (1 - falseAlarm), table.falseAlarm * (1 - table.falseAlarm));
  const falseAlarmExcess = standardErrorsAbove(falseAlarm - expected, larger, count, calibrated);
  const falseAlarmVerdict = verdictOf(falseAlarmExcess, rejections);
  return {
    ...ruleOf(table),
    passed: falseAlarmVerdict !== "fail" && steps.every(({ verdict }) => verdict !== "fail"),
    riskBound: riskBoundOf(spending).mean,
    falseAlarm,
    falseAlarmInterval: proportionInterval(falseAlarm, count),
    statedFalseAlarm: table.falseAlarm,
    falseAlarmExcess,
    falseAlarmVerdict,
    steps,
  };
}

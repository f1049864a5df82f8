// The ladder of the linear model, which models of the user's own share.
import { InputError } from "../../base/errors.js";
import type { ValuesOf } from "../../base/field.js";
import { counted } from "../../base/wording.js";
import { type Ladder, type ladderFields, ladderOfRungs, resolveLadder } from "../../lcp/ladder.js";
import type { Rule } from "../../lcp/rules.js";

export const LEVEL_RULE: Rule = { rule: "level", level: 0.05 };

export type LadderOptions = ValuesOf<typeof ladderFields>;

/** m_0 to m_{K+1}, for a model with so many terms. */
export function resolveRungs(given: LadderOptions, terms: number): number[] {
  const shape = { m0: Math.max(20, 10 * terms), growth: 1.25, steps: 15, round: Math.floor, extraRungs: 1 };
  const rungs = resolveLadder(given, shape);
  const shortest = Math.min(rungs[0], ...rungs.slice(2).map((span, k) => span - rungs[k + 1] + 1));
  if (shortest >= terms + 3) return rungs;
  throw new InputError(
    `this ladder leaves a segment of ${counted(shortest, "observation")}, and a fit of ${counted(terms, "term")} ` +
      `needs ${terms + 3}: ${given.lengths ? "give longer --lengths, further apart" : "raise --m0 or --growth"}`,
    given.lengths ? "lengths" : "m0",
  );
}

export function ladderFor(rungs: number[], lags: number, terms: number): Ladder {
  return ladderOfRungs(rungs, lags, terms + 4);
}

import { manifestIn } from "#store";
import type { Hypothesis } from "../../models/model.js";

/** Of a setting's largest number. Another order of sums moves a fit by some 1e-8, and one more observation by 1e-3. */
const ROUNDING = 1e-6;

function sameButForRounding(stored: unknown, fitted: unknown): boolean {
  const [was, is] = [stored, fitted].map((value) => [value].flat(2));
  const scale = is.reduce((largest: number, value) => Math.max(largest, Math.abs(Number(value)) || 0), 0);
  const isNear = (value: unknown, at: number) =>
    typeof value === "number" && typeof was[at] === "number" && Math.abs(value - was[at]) <= ROUNDING * scale;
  return (
    was.length === is.length &&
    is.every((value, at) => JSON.stringify(value) === JSON.stringify(was[at]) || isNear(value, at))
  );
}

/**
 * The last digits of a fitted null depend on the program's version and on the machine. Where a store holds the same fit
 * but for those, its own digits are taken, so that it goes on serving the command that made it.
 */
export async function withStoredFit<Null extends Hypothesis>(hypothesis: Null, folder?: string): Promise<Null> {
  if (!folder || !hypothesis.fittedOn) return hypothesis;
  // Opening the store reports whatever is wrong with it.
  const stored = (await manifestIn(folder).catch(() => undefined))?.model;
  const fitted = Object.entries(hypothesis.settings).filter(([, value]) => value !== undefined);
  if (!stored || !fitted.every(([key, value]) => sameButForRounding(stored[key], value))) return hypothesis;
  const settings = { ...hypothesis.settings, ...Object.fromEntries(fitted.map(([key]) => [key, stored[key]])) };
  return { ...hypothesis, settings };
}

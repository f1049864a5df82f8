import { type Columns, firstRows } from "../../../base/numeric/columns.js";
import type { RunControl } from "../../../base/progress.js";
import type { Fitter, Forecaster } from "../forecaster.js";
import { pacer } from "../paced.js";

/** Days `from` to `to` − 1 are forecast with the parameters fitted to the first `known` returns. */
export interface Fold {
  known: number;
  from: number;
  to: number;
}

/**
 * Covers every day from `start` to the one after the data, which is always forecast from a fit to all of them.
 * Without `refit`, that one fit serves throughout.
 */
export function planFolds(length: number, start: number, refit?: number): Fold[] {
  if (refit === undefined) return [{ known: length, from: start, to: length + 1 }];
  const folds: Fold[] = [];
  for (let from = start; from < length; from += refit) {
    folds.push({ known: from, from, to: Math.min(from + refit, length) });
  }
  return [...folds, { known: length, from: length, to: length + 1 }];
}

const DAYS_PER_PAUSE = 100;

export interface WalkHooks extends RunControl {
  onFit(forecaster: Forecaster, fold: Fold): void;
  onDay(forecaster: Forecaster, day: number): void | Promise<void>;
}

/** Fits and forecasts fold by fold, and returns the last fit. */
export async function walk<Fitted extends Forecaster>(
  fitter: Fitter<Fitted>,
  returns: Columns,
  folds: Fold[],
  { onFit, onDay, ...control }: WalkHooks,
): Promise<Fitted> {
  const first = folds[0].from;
  const pace = pacer("dates", returns[0].length + 1 - first, control);
  for (let index = 0; ; index++) {
    const fold = folds[index];
    const forecaster = await fitter(firstRows(returns, fold.to - 1), fold.known);
    onFit(forecaster, fold);
    const paceRecursion = pacer("returns smoothed", fold.from, control);
    for (let day = 0; forecaster.advanceTo && day < fold.from; day += DAYS_PER_PAUSE) {
      forecaster.advanceTo(day);
      await paceRecursion(day);
    }
    for (let day = fold.from; day < fold.to; day++) {
      await onDay(forecaster, day);
      await pace(day + 1 - first);
    }
    if (index === folds.length - 1) return forecaster;
  }
}

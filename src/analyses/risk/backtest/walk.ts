import { type Columns, firstRows } from "../../../base/numeric/columns.js";
import { pauser } from "../../../base/pause.js";
import type { Fitter, Forecaster } from "../forecaster.js";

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

export interface WalkHooks {
  onFit(forecaster: Forecaster, fold: Fold): void;
  onDay(forecaster: Forecaster, day: number): void;
  signal?: AbortSignal;
}

/** Fits and forecasts fold by fold, and returns the last fit. */
export async function walk<Fitted extends Forecaster>(
  fitter: Fitter<Fitted>,
  returns: Columns,
  folds: Fold[],
  { onFit, onDay, signal }: WalkHooks,
): Promise<Fitted> {
  const pause = pauser(signal);
  for (let index = 0; ; index++) {
    const fold = folds[index];
    const forecaster = await fitter(firstRows(returns, fold.to - 1), fold.known);
    onFit(forecaster, fold);
    for (let day = fold.from; day < fold.to; day++) {
      onDay(forecaster, day);
      await pause();
    }
    if (index === folds.length - 1) return forecaster;
  }
}

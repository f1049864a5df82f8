import { type Columns, firstRows } from "../../../base/numeric/columns.js";
import { pauser } from "../../../base/pause.js";
import type { Fitter, Forecaster } from "../forecaster.js";

/** Days `from` to `to` − 1 are forecast with the parameters fitted to the first `known` returns. */
export interface Stretch {
  known: number;
  from: number;
  to: number;
}

/**
 * Covers every day from `start` to the one after the data, which is always forecast from a fit to all of them.
 * Without `refit`, that one fit serves throughout.
 */
export function planStretches(length: number, start: number, refit?: number): Stretch[] {
  if (refit === undefined) return [{ known: length, from: start, to: length + 1 }];
  const stretches: Stretch[] = [];
  for (let from = start; from < length; from += refit) {
    stretches.push({ known: from, from, to: Math.min(from + refit, length) });
  }
  return [...stretches, { known: length, from: length, to: length + 1 }];
}

export interface Walker {
  onFit(forecaster: Forecaster, stretch: Stretch): void;
  onDay(forecaster: Forecaster, day: number): void;
  signal?: AbortSignal;
}

/** Fits and forecasts stretch by stretch, and returns the last fit. */
export async function walk<Fitted extends Forecaster>(
  fitter: Fitter<Fitted>,
  returns: Columns,
  stretches: Stretch[],
  { onFit, onDay, signal }: Walker,
): Promise<Fitted> {
  const pause = pauser(signal);
  for (let index = 0; ; index++) {
    const stretch = stretches[index];
    const forecaster = await fitter(firstRows(returns, stretch.to - 1), stretch.known);
    onFit(forecaster, stretch);
    for (let day = stretch.from; day < stretch.to; day++) {
      onDay(forecaster, day);
      await pause();
    }
    if (index === stretches.length - 1) return forecaster;
  }
}

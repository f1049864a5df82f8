import type { Hypothesis } from "../models/model.js";

/** For a model that does not say: a few dozen operations for each observation and step. */
const SECONDS_PER_TERM = 1e-7;

/** The rough seconds of one replication on one core. It is counted and never timed, so choices made by it repeat. */
export function costOf({ model, settings }: Hypothesis): number {
  if (model.cost) return model.cost(settings);
  const { spans } = model.ladder(settings);
  return SECONDS_PER_TERM * Math.max(...spans) * spans.length;
}

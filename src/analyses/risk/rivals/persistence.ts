import type { Box } from "../../../base/numeric/optimise.js";

/** The weights of the latest shock and of the latest forecast in a GARCH or DCC recursion. */
export interface Persistence {
  alpha: number;
  beta: number;
}

/** Searches run over the logits of α + β and of α / (α + β), which keeps both positive and their sum below 1. */
export const PERSISTENCE_BOX: Box = { lower: [-7, -12], upper: [9, 7] };

const logistic = (x: number) => 1 / (1 + Math.exp(-x));

export function persistenceAt([sum, share]: number[]): Persistence {
  return { alpha: logistic(sum) * logistic(share), beta: logistic(sum) * logistic(-share) };
}

export function pointOf({ alpha, beta }: Persistence): number[] {
  return [Math.log((alpha + beta) / (1 - alpha - beta)), Math.log(alpha / beta)];
}

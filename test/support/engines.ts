import { Simulation } from "../../src/calibration/simulation.js";
import { Engine } from "../../src/engines/engine.js";
import { hypothesisFor } from "./hypothesis.js";

/** Simulates a model, given by its options, on an engine that is opened and closed for the purpose. */
export async function simulate(model, replications, { seed = undefined, ...engineOptions } = {}) {
  const simulation = new Simulation(hypothesisFor(model), seed);
  const engine = new Engine({ engine: "cpu", ...engineOptions });
  await simulation.extendTo(replications, engine).finally(() => engine.close());
  return simulation;
}

/** Every statistic, draw by draw. */
export function statisticsOf({ draws }) {
  const { steps } = draws.layout;
  return Float64Array.from({ length: draws.count * steps }, (_, at) =>
    draws.statistic(Math.floor(at / steps), (at % steps) + 1),
  );
}

/** The share of statistics on which two simulations agree, by `agree(one, other)`. */
export function shareAgreeing(one, other, agree) {
  const expected = statisticsOf(other);
  return statisticsOf(one).filter((value, at) => agree(value, expected[at])).length / expected.length;
}

/** A table without what differs from run to run. */
export function reproduciblePart({ simulation: { seconds, device, ...simulation }, ...table }) {
  return { ...table, simulation };
}

/** The table of the model's default rule, as far as it repeats. */
export const tableOf = (simulation) => reproduciblePart(simulation.table([simulation.job.model.defaults.rule]));

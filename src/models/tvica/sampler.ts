import { Matrix } from "ml-matrix";
import type { PhiloxKey } from "../../base/numeric/philox.js";
import { fullRows } from "../../lcp/layout.js";
import type { Resampled } from "../../lcp/pool.js";
import type { Sampler } from "../model.js";
import { nullOf } from "./null.js";
import { poolRows } from "./resampling.js";
import { type Scan, scanOfNull, scanStep } from "./scan.js";
import { seriesLength, type TvicaSettings } from "./settings.js";
import { Solver, type Work } from "./solver.js";
import { drawSource } from "./sources.js";

/** The pool, if there is one; and slower ways to the same draws, to check the usual one against. */
export interface Method {
  resampled?: Resampled;
  scan?: Scan;
  precision?: "single" | "double";
  tolerance?: number;
}

function seriesWriter(settings: TvicaSettings, key: PhiloxKey) {
  const { dimension } = settings;
  const length = seriesLength(settings);
  const { sources, rotation, truth } = nullOf(settings);
  const weights = Float64Array.from(rotation.to1DArray());
  const drawn = new Float64Array(dimension);
  const write = (solver: Solver, replication: number) => {
    solver.reset(dimension, length);
    const { data, stride } = solver;
    for (let age = 0; age < length; age++) {
      for (let j = 0; j < dimension; j++) drawn[j] = drawSource(sources[j], key, replication, age, j);
      for (let i = 0; i < dimension; i++) {
        let mixed = 0;
        for (let j = 0; j < dimension; j++) mixed += weights[i * dimension + j] * drawn[j];
        data[age * stride + i] = mixed;
      }
    }
  };
  return { write, truth };
}

function resampledWriter(settings: TvicaSettings, key: PhiloxKey, resampled: Resampled) {
  const { dimension } = settings;
  const pool = poolRows(settings, resampled);
  const write = (solver: Solver, replication: number) => {
    const picks = pool.draw(key, replication);
    solver.reset(dimension, picks.length);
    const { data, stride } = solver;
    for (let age = 0; age < picks.length; age++) {
      for (let i = 0; i < dimension; i++) data[age * stride + i] = pool.values[picks[age] * dimension + i];
    }
  };
  return { write, truth: { matrix: Matrix.eye(dimension), logDet: 0 } };
}

/** The sampler, with the work that its latest replication took. */
export function tvicaSampler(settings: TvicaSettings, key: PhiloxKey, method: Method = {}): Sampler & { work(): Work } {
  const { resampled, scan = resampled ? "exhaustive" : scanOfNull(settings), precision = "single", tolerance } = method;
  const { lengths } = settings;
  const solver = new Solver(precision, tolerance);
  const { write, truth } = resampled ? resampledWriter(settings, key, resampled) : seriesWriter(settings, key);
  const sample = fullRows(lengths.length - 1, (replication) => {
    write(solver, replication);
    const fits = lengths.map((length) => solver.fitNewest(length));
    const trueFit = { weights: solver.weightsOf(truth.matrix), logDet: truth.logDet };
    return {
      risk: (l) => fits[l].logLikelihood - solver.begin(trueFit, 0, lengths[l]),
      loss: (j, l) => fits[l].logLikelihood - solver.begin(fits[j], 0, lengths[l]),
      statistic: (k) => scanStep(solver, settings, k, scan).statistic,
      unconverged: () => solver.unconverged,
    };
  });
  return Object.assign(sample, { work: () => solver.work });
}

/** The mean work of a replication. The GPU's kernels take the same steps, up to rounding. */
export function workPerReplication(settings: TvicaSettings, key: PhiloxKey, replications: number, scan?: Scan): Work {
  const sample = tvicaSampler(settings, key, { scan });
  const mean = { passes: 0, observations: 0 };
  for (let replication = 0; replication < replications; replication++) {
    sample(replication, 1);
    mean.passes += sample.work().passes / replications;
    mean.observations += sample.work().observations / replications;
  }
  return mean;
}

import { lookBackAtEach } from "../../analyses/detect/look-back.js";
import { scoreOrigins } from "../../analyses/forecast/score.js";
import { modelNamed } from "../../models/index.js";
import type { Sampler } from "../../models/model.js";
import { scenarioStatistics } from "../../studies/tvica/scenarios.js";
import { demoErrors } from "../../studies/tvica/two-mixings.js";
import type { Job, Range } from "../backend.js";

let latest: { job: string; sample: Sampler } | undefined;

function simulate(job: Job, range: Range): Float32Array {
  const text = JSON.stringify(job);
  if (latest?.job !== text)
    latest = { job: text, sample: modelNamed(job.settings.name).sampler(job.settings, job.key) };
  return latest.sample(range.first, range.count);
}

/** What a worker thread can be asked to do. Arguments and results must survive structured cloning. */
export const TASKS = { simulate, lookBackAtEach, scoreOrigins, demoErrors, scenarioStatistics };

export type Tasks = typeof TASKS;

export interface TaskRequest {
  name: keyof Tasks;
  args: unknown[];
}

export function runTask({ name, args }: TaskRequest): unknown {
  return (TASKS[name] as (...given: unknown[]) => unknown)(...args);
}

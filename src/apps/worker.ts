import { lookBackTask } from "../analyses/detect/look-back.js";
import { rollingTask } from "../analyses/detect/result.js";
import { scoreTask } from "../analyses/forecast/score.js";
import { packError } from "../base/errors.js";
import { simulateTask, type Task, type TaskRequest } from "../engines/cpu/tasks.js";
import { modelNamed } from "../models/index.js";
import { levelTask, trialTask } from "../studies/false-alarms/trial.js";
import { scenarioTask } from "../studies/tvica/scenarios.js";
import { demoTask } from "../studies/tvica/two-mixings.js";

const TASKS: Task[] = [
  simulateTask,
  lookBackTask,
  rollingTask,
  scoreTask,
  scenarioTask,
  demoTask,
  levelTask,
  trialTask,
];

globalThis.onmessage = ({ data: { name, model, args } }: MessageEvent<TaskRequest>) => {
  try {
    if (model) Object.assign(args[0] as object, { model: modelNamed(model) });
    const task = TASKS.find((known) => known.name === name);
    if (!task) throw new Error(`the worker has no task ${name}`);
    const result = task.run(...(args as never[]));
    postMessage({ result }, { transfer: result instanceof Float32Array ? [result.buffer] : [] });
  } catch (error) {
    postMessage({ error: packError(error) });
  }
};

import { EngineError, InputError, messageOf } from "../../base/errors.js";
import { layoutOf } from "../../models/model.js";
import type { Backend, Simulator } from "../backend.js";
import { matchesKnownAnswers, wrongRandomNumbers } from "../known-answers.js";
import { leaveContext, takeContext } from "./context.js";
import { knownAnswersProgram } from "./known-answers.js";

/** gpu.js comes with the simulator, so it is fetched only once there is a job for it. */
function loadSimulator() {
  return import("./simulator.js").catch((error) => {
    throw new EngineError(`the webgl engine did not load (${messageOf(error)}): try again, or use --engine cpu`);
  });
}

export function openWebGl(): Backend {
  const context = takeContext();
  const { gl, renderer, software } = context;
  const simulators: Simulator[] = [];
  let closed = false;
  let trusted = false;
  return {
    name: "webgl",
    device: software ? `${renderer} (software)` : renderer,
    software,
    async prepare(job) {
      const { model, settings, key } = job;
      const program = model.kernels?.webgl?.(settings, job.resampled);
      if (!program) {
        throw new InputError(`the webgl engine does not run ${model.name}: use --engine webgpu or cpu`, "engine");
      }
      const { WebGlSimulator } = await loadSimulator();
      trusted ||= await matchesKnownAnswers((width) => new WebGlSimulator(gl, knownAnswersProgram(), width, [0, 0]));
      if (!trusted) throw wrongRandomNumbers(renderer);
      if (closed) throw new EngineError("the run was stopped");
      const simulator = new WebGlSimulator(gl, program, layoutOf(job).columns.length, key);
      simulators.push(simulator);
      return simulator;
    },
    async close() {
      if (closed) return;
      closed = true;
      for (const simulator of simulators.splice(0)) await simulator.release();
      leaveContext(context);
    },
  };
}

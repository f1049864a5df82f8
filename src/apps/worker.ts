import { packError } from "../base/errors.js";
import { runTask, type TaskRequest } from "../engines/cpu/tasks.js";

globalThis.onmessage = ({ data }: MessageEvent<TaskRequest>) => {
  try {
    const result = runTask(data);
    postMessage({ result }, { transfer: result instanceof Float32Array ? [result.buffer] : [] });
  } catch (error) {
    postMessage({ error: packError(error) });
  }
};

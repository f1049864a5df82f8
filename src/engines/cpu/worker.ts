import { packError } from "../../errors.js";
import { runTask, type TaskRequest } from "./tasks.js";

globalThis.onmessage = ({ data }: MessageEvent<TaskRequest>) => {
  try {
    const result = runTask(data);
    postMessage({ result }, { transfer: result instanceof Float32Array ? [result.buffer] : [] });
  } catch (error) {
    postMessage({ error: packError(error) });
  }
};

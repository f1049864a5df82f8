import { existsSync } from "node:fs";

/** False where a GPU is certainly absent, which spares `auto` the start of a browser. */
export function mayHaveGpu(): boolean {
  return process.platform !== "linux" || ["/dev/dri", "/dev/nvidiactl", "/dev/dxg"].some((path) => existsSync(path));
}

import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The path of a file that ships with the package. For Node only. */
export function packageFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("critval/package.json")), path);
}

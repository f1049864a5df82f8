/** The largest table, with a pool of 50 series of 25,000 numbers, has 1.3 million values in 45 MB, and 5 levels. */
export const JSON_LIMITS = { bytes: 128_000_000, values: 5_000_000, levels: 32 };

export const TOO_LARGE = `it is past the limit of ${JSON_LIMITS.bytes / 1e6} MB`;
const TOO_MANY = `it is past the limit of ${JSON_LIMITS.values.toLocaleString("en-US")} values`;
const TOO_DEEP = `it is nested past the limit of ${JSON_LIMITS.levels} levels`;

/** The limit that JSON text passes, if any. Parsing such text could take minutes and all the memory. */
export function excessOfText(json: string): string | undefined {
  let [levels, values, inString] = [0, 0, false];
  for (let at = 0; at < json.length; at++) {
    const sign = json[at];
    if (sign === '"') inString = !inString;
    else if (inString) at += sign === "\\" ? 1 : 0;
    else if (sign === "]" || sign === "}") levels--;
    else if (sign === "," || sign === "[" || sign === "{") {
      if (sign !== "," && ++levels > JSON_LIMITS.levels) return TOO_DEEP;
      if (++values > JSON_LIMITS.values) return TOO_MANY;
    }
  }
  return undefined;
}

/** The same for a value that is parsed already. One that holds itself is too deep. */
export function excessOfValue(root: unknown): string | undefined {
  let values = 0;
  function excessOf(value: unknown, level: number): string | undefined {
    if (++values > JSON_LIMITS.values) return TOO_MANY;
    if (typeof value === "bigint") return "it holds a bigint, which JSON cannot";
    if (typeof value !== "object" || value === null) return undefined;
    if (level > JSON_LIMITS.levels) return TOO_DEEP;
    for (const item of Array.isArray(value) ? value : Object.values(value)) {
      const excess = excessOf(item, level + 1);
      if (excess) return excess;
    }
    return undefined;
  }
  return excessOf(root, 1);
}

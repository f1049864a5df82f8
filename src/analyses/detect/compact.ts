/**
 * Shrinks, in place, results that came from a worker. The copy between threads boxes every number of a list, and gives
 * each date and word a string of its own, which a long run has no room for. `dates` are the strings to share.
 */
export function compact<Results>(results: Results, dates: string[] = []): Results {
  const strings = new Map(dates.map((date) => [date, date]));
  const blanks: null[][] = [];

  function compacted(value: unknown): unknown {
    if (typeof value === "string") return strings.get(value) ?? strings.set(value, value).get(value);
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) {
      if (value.every((item) => item === null)) {
        blanks[value.length] ??= value;
        return blanks[value.length];
      }
      if (!value.every((item) => typeof item === "number")) return value.map(compacted);
      const unboxed = new Array<number>(value.length);
      for (let at = 0; at < value.length; at++) unboxed[at] = value[at];
      return unboxed;
    }
    const fields = value as Record<string, unknown>;
    for (const key in fields) fields[key] = compacted(fields[key]);
    return fields;
  }

  return compacted(results) as Results;
}

/** The table with its critical values times `factor`: all of them, or those of one step. */
export function scaled(table, factor, only = undefined) {
  const copy = structuredClone(table);
  for (const step of copy.tables.flatMap(({ steps }) => steps)) {
    if (only === undefined || step.step === only) step.criticalValue *= factor;
  }
  return copy;
}

import type { ModelDefinition } from "./definition.js";

/** FNV-1a in 64 bits: enough to notice an edit, and the same on every platform. */
export function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text.replaceAll("\r\n", "\n"))) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(16).padStart(16, "0");
}

const OF_OBJECT = "object-";

export function hashOfObject(definition: ModelDefinition): string {
  const { name, settings, lags, simulate, truth, fit, logLikelihood, sums } = definition;
  const parts = [
    JSON.stringify([name, settings, lags]),
    simulate,
    truth,
    fit,
    logLikelihood,
    ...Object.values(sums ?? {}),
  ];
  return OF_OBJECT + hashOf(parts.join("\n"));
}

/** An object does not show the text of its module, so only hashes of one kind can differ. */
export function sourcesDiffer(one: string, other: string): boolean {
  return one.startsWith(OF_OBJECT) === other.startsWith(OF_OBJECT) && one !== other;
}

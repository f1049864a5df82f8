import { InputError } from "../errors.js";
import { quote } from "../options/field.js";
import type { Study } from "./study.js";

/** In the order of the help. */
export const STUDIES: Study[] = [
  // Time-varying ICA.
  // Adaptive CIR.
  // GHICA.
];

export function studyNamed(name: string): Study {
  const study = STUDIES.find((known) => known.name === name);
  if (study) return study;
  const names = STUDIES.map((known) => known.name).join(", ");
  throw new InputError(`the study must be one of ${names}, not ${quote(name)}`);
}

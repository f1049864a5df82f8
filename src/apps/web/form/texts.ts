import { InputError, messageOf } from "../../../base/errors.js";
import { type Field, type Fields, parseField, type ValuesOf } from "../../../base/field.js";

/** What has been typed, by option. An option that is absent or blank is at its default. */
export type Texts = Record<string, string>;

/** What is wrong, and the option at fault if there is one. */
export interface Fault {
  message: string;
  option?: string;
}

export function faultOf(error: unknown): Fault {
  return { message: messageOf(error), option: error instanceof InputError ? error.option : undefined };
}

/** Runs a check of the user's input. If it fails, the fault is added to `faults`. */
export function attempt<Result>(faults: Fault[], check: () => Result): Result | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push(faultOf(error));
    return undefined;
  }
}

export function readTexts<Set extends Fields>(fields: Set, texts: Texts, faults: Fault[]): ValuesOf<Set> {
  const typed = Object.keys(fields).filter((key) => texts[key]?.trim());
  const values = typed.map((key) => [key, attempt(faults, () => parseField(key, fields[key], texts[key]))]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

/** The text that `field` reads back as `value`. */
function textOf(field: Field, value: unknown): string {
  if (!Array.isArray(value)) return String(value ?? "");
  return Array.isArray(value[0]) ? value.join(field.inFile ? "\n" : ";") : value.join(",");
}

export function textsOf(fields: Fields, values: Record<string, unknown>): Texts {
  return Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, textOf(field, values[key])]));
}

export function withoutBlanks(texts: Texts): Texts {
  return Object.fromEntries(Object.entries(texts).filter(([, text]) => text !== ""));
}

export function fieldsWhere(fields: Fields, isKept: (key: string) => boolean): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => isKept(key)));
}

import * as z from "zod";
import { InputError } from "./errors.js";

/** One option, described once for the library's checks, the command line's flags and the page's inputs. */
export interface Field<Value = unknown> {
  help: string;
  /** Completes "--flag must be …". */
  allowed: string;
  /** The argument's name in help texts; a switch has none. */
  argument?: string;
  choices?: readonly string[];
  /** The flag may be given several times, and `fromText` gets the values joined by semicolons. */
  repeatable?: boolean;
  /** On the command line the argument names a file, and `fromText` gets its contents. */
  inFile?: boolean;
  /** A switch that is on unless it is turned off, by --no-NAME. */
  negated?: boolean;
  /** A setting that says how data are read. It changes no draw, so it may be added to a table that lacks it. */
  ofData?: boolean;
  schema: z.ZodType<Value>;
  /** Reads typed text. It need not check the result: `schema` does. */
  fromText(text: string): unknown;
}

export type Fields = Record<string, Field>;
export type ValuesOf<Set extends Fields> = { [Key in keyof Set]?: Set[Key] extends Field<infer Value> ? Value : never };

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function spell(value: unknown): string {
  try {
    return typeof value === "object" || typeof value === "string" ? String(JSON.stringify(value)) : String(value);
  } catch {
    return "an object that JSON cannot hold";
  }
}

/** Quotes a user's value on one short line. */
export function quote(value: unknown): string {
  const text = spell(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

function check<Value>(key: string, field: Field<Value>, value: unknown, asGiven: unknown): Value {
  const result = field.schema.safeParse(value);
  if (result.success) return result.data;
  throw new InputError(`${flagOf(key)} must be ${field.allowed}, not ${quote(asGiven)}`, key);
}

/** Those of `input`'s entries that `fields` describes. */
export function pickFields<Set extends Fields>(fields: Set, input: object): ValuesOf<Set> {
  const given = Object.entries(input).filter(([key, value]) => value !== undefined && Object.hasOwn(fields, key));
  return Object.fromEntries(given) as ValuesOf<Set>;
}

/** The same, checked, and with a single value made a list where a list is meant. */
export function checkFields<Set extends Fields>(fields: Set, input: object): ValuesOf<Set> {
  const given = Object.entries(pickFields(fields, input));
  return Object.fromEntries(given.map(([key, value]) => [key, check(key, fields[key], value, value)])) as ValuesOf<Set>;
}

export function parseField<Value>(key: string, field: Field<Value>, text: string): Value {
  return check(key, field, field.fromText(text), text);
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a decimal or a fraction such as 1/252. Anything else gives NaN, which no schema accepts. */
export function numberFromText(text: string): number {
  const parts = text.split("/").map((part) => part.trim());
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return Number.NaN;
  return Number(parts[0]) / Number(parts[1] ?? 1);
}

export interface Bounds {
  above?: number;
  atLeast?: number;
  below?: number;
  atMost?: number;
  whole?: boolean;
}

function describeBounds({ above, atLeast, below, atMost, whole }: Bounds): string {
  const noun = whole ? "a whole number" : "a number";
  if (atLeast !== undefined && atMost !== undefined) return `${noun} from ${atLeast} to ${atMost}`;
  const limits = Object.entries({ above, "of at least": atLeast, below, "at most": atMost })
    .filter(([, limit]) => limit !== undefined)
    .map(([words, limit]) => `${words} ${limit}`);
  return `${noun} ${limits.join(" and ")}`.trim();
}

export function numberField(help: string, bounds: Bounds = {}): Field<number> {
  let schema = bounds.whole ? z.int() : z.number();
  if (bounds.above !== undefined) schema = schema.gt(bounds.above);
  if (bounds.atLeast !== undefined) schema = schema.gte(bounds.atLeast);
  if (bounds.below !== undefined) schema = schema.lt(bounds.below);
  if (bounds.atMost !== undefined) schema = schema.lte(bounds.atMost);
  const argument = bounds.whole ? "N" : "X";
  return { help, allowed: describeBounds(bounds), argument, schema, fromText: numberFromText };
}

/** A comma list of `item`s. The library also takes a single value. */
export function listField<Value>(item: Field<Value>, most: number): Field<Value[]> {
  return {
    help: item.help,
    allowed: `${item.allowed}, or a comma list of up to ${most} such`,
    argument: `${item.argument},…`,
    schema: z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item.schema).min(1).max(most)),
    fromText: (text) => text.split(",").map((part) => item.fromText(part.trim())),
  };
}

export function choiceField<const Choice extends string>(help: string, choices: readonly Choice[]): Field<Choice> {
  return {
    help,
    allowed: `one of ${choices.join(", ")}`,
    argument: choices.join("|"),
    choices,
    schema: z.enum(choices),
    fromText: (text) => text,
  };
}

export function textField(help: string, argument: string): Field<string> {
  return { help, allowed: "text that is not empty", argument, schema: z.string().min(1), fromText: (text) => text };
}

export function switchField(help: string): Field<boolean> {
  return { help, allowed: "true or false", schema: z.boolean(), fromText: (text) => text === "true" };
}

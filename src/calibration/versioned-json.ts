import type * as z from "zod";
import { InputError, messageOf } from "../base/errors.js";
import { quote } from "../base/field.js";
import { VERSION } from "../generated/version.js";
import { excessOfText, excessOfValue, JSON_LIMITS, TOO_LARGE } from "./json-limits.js";

/** One of the program's JSON files, which all begin with a `format` and a `version`. */
export interface JsonFormat<Value> {
  format: string;
  /** The newest version that this program reads. */
  version: number;
  /** What such a file is to a user, as in "a table". */
  noun: string;
  schema: z.ZodType<Value>;
  /** What is wrong with a value that fits the schema but contradicts itself. */
  fault?(value: Value): string | undefined;
}

/** PowerShell's `>` writes UTF-16. JSON begins with an ASCII character, so a zero byte gives that away without a mark. */
function decode(bytes: Uint8Array, refuse: (reason: string) => Error): string {
  const [first, second] = bytes;
  const encoding = first === 0xfe || first === 0 ? "utf-16be" : first === 0xff || second === 0 ? "utf-16le" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Guessing a code page could change the seed.
    throw refuse("it is not text in UTF-8 or UTF-16. If it is JSON, save it as UTF-8");
  }
}

function parse(source: unknown, refuse: (reason: string) => Error): unknown {
  const isBytes = source instanceof Uint8Array;
  if ((isBytes || typeof source === "string") && source.length > JSON_LIMITS.bytes) throw refuse(TOO_LARGE);
  const text = isBytes ? decode(source, refuse) : source;
  const excess = typeof text === "string" ? excessOfText(text) : excessOfValue(text);
  if (excess) throw refuse(excess);
  if (typeof text !== "string") return text;
  const json = text.trim();
  if (json === "") throw refuse("it is empty");
  if (!/^[{[]/.test(json)) throw refuse(`it is not JSON, and begins ${quote(json.slice(0, 30))}`);
  try {
    return JSON.parse(json);
  } catch (error) {
    throw refuse(`its JSON is damaged or cut short (${messageOf(error).replace(/[\s\p{Cc}]+/gu, " ")})`);
  }
}

function describeIssue({ path, message, input }: z.core.$ZodIssue): string {
  const place = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
  const name = place.replace(/^\./, "");
  if (input === undefined) return `${name} is missing`;
  return `${name} is ${quote(input)} (${message.replace(/^[^:]*: /, "").replace(/, received .*/, "")})`;
}

/** Checks a file's bytes, its text or its parsed value. `name` is what messages call it. */
export function readVersionedJson<Value>(
  source: unknown,
  kind: JsonFormat<Value>,
  name: string,
  option: string,
): Value {
  const refuse = (reason: string) => new InputError(`${name} cannot be read as ${kind.noun}: ${reason}`, option);
  const value = parse(source, refuse);
  const { format, version, programVersion } = Object(value) as Record<string, unknown>;
  if (format !== kind.format) {
    throw refuse(`its "format" is ${format === undefined ? "missing" : quote(format)}, and must be "${kind.format}"`);
  }
  if (typeof version === "number" && version > kind.version) {
    const writer = typeof programVersion === "string" ? `, from critval ${quote(programVersion)}` : "";
    throw refuse(
      `it is ${kind.format} version ${version}${writer}, and critval ${VERSION} reads up to version ${kind.version}. Upgrade critval`,
    );
  }
  const result = kind.schema.safeParse(value, { reportInput: true });
  if (!result.success) throw refuse(describeIssue(result.error.issues[0]));
  const fault = kind.fault?.(result.data);
  if (fault) throw refuse(fault);
  return result.data;
}

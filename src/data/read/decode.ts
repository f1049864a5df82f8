import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { likeliestEncoding } from "./encodings.js";
import type { Reading } from "./reading.js";

const SAMPLE = 4096;

export function startsWith(bytes: Uint8Array, mark: string): boolean {
  return [...mark].every((letter, at) => bytes[at] === letter.charCodeAt(0));
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of every digit.
  const sample = bytes.subarray(0, SAMPLE);
  const [even, odd] = [0, 1].map((half) => sample.filter((byte, at) => byte === 0 && at % 2 === half).length);
  if (Math.max(even, odd) <= sample.length / 4) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new InputError(`--encoding must be a name such as windows-1250, not ${quote(encoding)}`, "encoding");
  }
  // Unless streaming, some versions of Node take Windows-1252 for Latin-1, and lose the euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

export function decodeText(bytes: Uint8Array, { options, notes }: Reading): string {
  const known = options.encoding ?? markedEncoding(bytes);
  if (known) return decodeAs(bytes, known);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (startsWith(bytes, "\xef\xbb\xbf")) return decodeAs(bytes, "utf-8");
    const { label, name } = likeliestEncoding(bytes);
    notes.push(`The text is not UTF-8, and is read as ${name} (--encoding, if names look wrong).`);
    return decodeAs(bytes, label);
  }
}

/** A workbook's parts are in UTF-8 or UTF-16. */
export function decodeXml(bytes: Uint8Array): string {
  return new TextDecoder(markedEncoding(bytes)).decode(bytes);
}

/** Refuses text that holds no table of rows and columns, and says what it holds. */
export function checkText(text: string): void {
  const start = text.slice(0, SAMPLE).trimStart();
  if (text.trim() === "") throw new InputError("the file is empty");
  const controls = start.replace(/\s/g, "").match(/\p{Cc}/gu)?.length ?? 0;
  if (controls > 1 + start.length / 50) throw new InputError("this is not text or a workbook: give CSV or .xlsx");
  if (/^<(!doctype|html|\?xml|table|head|body)\b/i.test(start)) {
    throw new InputError("this is a web page or XML, not a table: download the data again, as CSV or .xlsx");
  }
  if (/^(\{\s*"|\[\s*[[{])/.test(start)) throw new InputError("this is JSON, not a table: give CSV or .xlsx");
  if (start.startsWith("version https://git-lfs")) {
    throw new InputError("this is a Git LFS pointer, not the data: fetch them with git lfs pull");
  }
}

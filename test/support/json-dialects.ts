import fc from "fast-check";

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

function withSortedKeys(_, value) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

function asAscii(text) {
  return text.replace(/[\u0080-\uffff]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Functions that save a value as JSON, in the ways that editors, shells and other languages' libraries do. */
export const jsonDialects = fc
  .record({
    encode: fc.constantFrom(...ENCODINGS),
    mark: fc.constantFrom("", "\ufeff"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    indent: fc.constantFrom("", "  ", "\t"),
    around: fc.constantFrom("", "\n", " \n\n"),
    sorted: fc.boolean(),
    ascii: fc.boolean(),
  })
  .map(({ encode, mark, lineEnd, indent, around, sorted, ascii }) => (value) => {
    const json = JSON.stringify(value, sorted ? withSortedKeys : undefined, indent);
    return encode(`${mark}${around}${ascii ? asAscii(json) : json}${around}`.replaceAll("\n", lineEnd));
  });

/** Bytes that no writer of critval's files made: noise, noise that starts like JSON, and other JSON. */
export const foreignBytes = fc.oneof(
  fc.uint8Array({ maxLength: 300 }),
  fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.concat([Buffer.from('{"'), bytes])),
  fc.json().map((text) => Buffer.from(text)),
);

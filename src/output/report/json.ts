import { stringifyChunked } from "@discoveryjs/json-ext";

const PIECE_CHARACTERS = 1 << 16;

/** `JSON.stringify` leaves some control characters as they are, and a terminal would obey them. */
function escapeControls(json: string): string {
  return json.replace(/[\u007f-\u009f]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Indented JSON. */
export function jsonText(value: unknown): string {
  return `${escapeControls(JSON.stringify(value, null, 2))}\n`;
}

/** The same text in pieces, since a string holds only half a gigabyte. An `indent` of 0 gives one line. */
export function* jsonPieces(value: unknown, indent = 2): Generator<string> {
  for (const piece of stringifyChunked(value, { space: indent, highWaterMark: PIECE_CHARACTERS })) {
    yield escapeControls(piece);
  }
  yield "\n";
}

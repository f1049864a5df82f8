import { Gunzip, unzipSync } from "fflate";
import { InputError } from "../../base/errors.js";
import { checkLimit } from "./limits.js";

/** Deflate expands a piece at most a thousandfold, so the limit is noticed before memory runs out. */
const PIECE = 16_384;

/** The files in a zip archive, each unpacked on demand. */
export type Archive = Map<string, () => Uint8Array>;

function unpacking<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("the archive or workbook is damaged or cut short: download or save it again");
  }
}

export function gunzip(bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    size += piece.length;
    checkLimit("bytes", size);
    pieces.push(piece);
  });
  unpacking(() => {
    for (let at = 0; at < bytes.length; at += PIECE)
      stream.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  });
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => {
    whole.set(piece, at);
    return at + piece.length;
  }, 0);
  return whole;
}

export function openZip(bytes: Uint8Array): Archive {
  const archive: Archive = new Map();
  const list = ({ name, originalSize }: { name: string; originalSize: number }) => {
    if (archive.has(name)) throw new Error("two files of one name");
    archive.set(name, () => {
      checkLimit("bytes", originalSize);
      return unpacking(() => unzipSync(bytes, { filter: (file) => file.name === name })[name]);
    });
    return false;
  };
  unpacking(() => unzipSync(bytes, { filter: list }));
  return archive;
}

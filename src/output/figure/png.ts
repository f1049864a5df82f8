import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { packageFile } from "../../base/platform/package-file.js";
import { PIXELS_PER_INCH } from "../plot/options.js";
import { FONT_FAMILY, fontBytes } from "./fonts.js";

/** The signature and the header chunk, which must come first. */
const HEADER_BYTES = 33;

let ready: Promise<void> | undefined;

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** LaTeX and Word take a picture's size on paper from this. */
function resolutionChunk(dotsPerInch: number): Buffer {
  const data = Buffer.alloc(9, 1);
  for (const offset of [0, 4]) data.writeUInt32BE(Math.round(dotsPerInch / 0.0254), offset);
  return chunk("pHYs", data);
}

export async function pngOf(svg: string, dotsPerInch: number, description: string): Promise<Uint8Array> {
  ready ??= initWasm(readFileSync(packageFile("dist/figures/resvg.wasm")));
  await ready;
  const fontBuffers = [fontBytes("regular"), fontBytes("bold")];
  // resvg would round the size to whole pixels before it zoomed.
  const scale = (length: string) => Math.round((Number(length) * dotsPerInch) / PIXELS_PER_INCH);
  const sized = svg.replace(
    /width="([\d.]+)" height="([\d.]+)"/,
    (_, width, height) => `width="${scale(width)}" height="${scale(height)}" preserveAspectRatio="none"`,
  );
  const picture = new Resvg(sized, { font: { fontBuffers, sansSerifFamily: FONT_FAMILY } });
  const image = picture.render();
  const png = image.asPng();
  image.free();
  picture.free();
  const text = chunk("iTXt", Buffer.from(`Description\0\0\0\0\0${description}`));
  return Buffer.concat([png.subarray(0, HEADER_BYTES), resolutionChunk(dotsPerInch), text, png.subarray(HEADER_BYTES)]);
}

import { readFileSync } from "node:fs";
import { packageFile } from "../../base/platform/package-file.js";

/** It has the widths of the Helvetica and Arial that an SVG asks for, and Latin, Greek and Cyrillic letters. */
export const FONT_FAMILY = "Arimo";

export function fontBytes(weight: "regular" | "bold"): Buffer {
  return readFileSync(packageFile(`dist/figures/${weight}.ttf`));
}

/** The characters that a plot's SVG shows and the font lacks. */
export async function missingCharacters(svg: string): Promise<string[]> {
  const shown = svg.replace(/<(title|desc)>[^<]*|<[^>]*>/g, "");
  const unusual = [...new Set(shown.match(/[^\n -~]/gu))];
  if (unusual.length === 0) return [];
  const font = (await import("fontkit")).create(fontBytes("regular"));
  return unusual.filter((sign) => !("characterSet" in font && font.hasGlyphForCodePoint(sign.codePointAt(0) ?? 0)));
}

import * as z from "zod";
import { choiceField, type Field, numberField } from "../../base/field.js";
import { titleField } from "../report/options.js";

/** CSS's, in which SVG is measured. */
export const PIXELS_PER_INCH = 96;
export const MIN_SIDE = 100;

const PIXELS_IN: Record<string, number> = {
  px: 1,
  in: PIXELS_PER_INCH,
  cm: PIXELS_PER_INCH / 2.54,
  mm: PIXELS_PER_INCH / 25.4,
  pt: PIXELS_PER_INCH / 72,
};

const pixels = numberField("", { above: 0, atMost: 100_000 });

export const chartFields = {
  width: pixels,
  height: pixels,
  theme: choiceField("", ["light", "dark"]),
  title: titleField,
};

export interface PlotSize {
  width: number;
  height?: number;
  /** It was given as a length on paper, not in pixels. */
  printed: boolean;
}

const LENGTH = String.raw`(\d+\.?\d*|\.\d+)\s*(${Object.keys(PIXELS_IN).join("|")})?`;
const SIZE = new RegExp(`^${LENGTH}(?:\\s*[x×,]\\s*${LENGTH})?$`);

function sizeFromText(text: string): PlotSize | undefined {
  const [, width, ownUnit, height, lastUnit] = SIZE.exec(text.trim().toLowerCase()) ?? [];
  if (!width) return undefined;
  // No plot is a few pixels wide, and R and Matplotlib count in inches.
  const unit = ownUnit ?? lastUnit ?? (Number(width) <= 40 ? "in" : "px");
  return {
    width: Number(width) * PIXELS_IN[unit],
    height: height ? Number(height) * PIXELS_IN[lastUnit ?? unit] : undefined,
    printed: unit !== "px",
  };
}

const side = z.number().min(MIN_SIDE).max(4000);

export const plotSizeField: Field<PlotSize> = {
  help: "width, or width and height: 900x600 in pixels, or 16x9cm, 6.5in, 345pt, 90mm",
  allowed: "a size such as 900x600, 16x9cm or 6.5in, with sides from 100 to 4000 pixels (2.7 to 105 cm)",
  argument: "WxH",
  schema: z.object({ width: side, height: side.optional(), printed: z.boolean() }),
  fromText: sizeFromText,
};

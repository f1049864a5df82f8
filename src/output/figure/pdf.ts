import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import { PIXELS_PER_INCH } from "../plot/options.js";
import { PROGRAM } from "../report/cells.js";
import { fontBytes } from "./fonts.js";

const POINTS_PER_PIXEL = 72 / PIXELS_PER_INCH;

/** One page of the plot's own size, in vectors, with its fonts embedded as journals ask. */
export function pdfOf(svg: string, title: string, description: string): Promise<Uint8Array> {
  const [, ...pixels] = /width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? [];
  const document = new PDFDocument({
    size: pixels.map((length) => Number(length) * POINTS_PER_PIXEL),
    margin: 0,
    // No default font, which would be one that is not embedded.
    font: "",
    pdfVersion: "1.4",
    info: { Title: title, Subject: description, Creator: PROGRAM },
  });
  for (const weight of ["regular", "bold"] as const) document.registerFont(weight, fontBytes(weight));
  drawSvg(document, svg, 0, 0, { fontCallback: (_, bold) => (bold ? "bold" : "regular") });
  document.end();
  return buffer(document);
}

// `figure.js FILE` turns the SVG on standard input into a PNG or a PDF. The packages keep each result's SVG, so they pay
// for another format only when it is asked for, and never repeat the analysis.
import { writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { DOMParser } from "linkedom";
import { messageOf } from "../src/base/errors.js";
import { convertFigure } from "../src/output/figure/index.js";

const [path] = process.argv.slice(2);
try {
  const svg = await text(process.stdin);
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
  const [title, description] = ["title", "desc"].map((tag) => drawing.querySelector(tag)?.textContent ?? "");
  const warn = (warning: string) => console.error(`warning: ${warning}`);
  writeFileSync(path, await convertFigure(svg, /\.pdf$/i.test(path) ? "pdf" : "png", { title, description, warn }));
} catch (error) {
  console.error(`critval: ${messageOf(error)}`);
  process.exitCode = 1;
}

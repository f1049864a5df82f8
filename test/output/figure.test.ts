import { execFileSync } from "node:child_process";
import { crc32, inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { parseField } from "../../src/base/field.js";
import { renderFigure } from "../../src/output/figure/index.js";
import { plotSizeField } from "../../src/output/plot/options.js";
import { canRun } from "../support/programs.js";

const panel = { y: { label: "rate" }, marks: [{ type: "line", label: "path", x: [1, 2, 3], y: [1, 3, 2] }] };
const CHART = {
  title: "Usual",
  subtitle: "Below",
  caption: "Small",
  command: "critval x",
  x: {},
  panels: [panel, panel],
};

async function figure(format, size = undefined, title = undefined) {
  const warnings = [];
  const plotSize = size && parseField("plotSize", plotSizeField, size);
  const drawn = await renderFigure(CHART, format, { plotSize, title, warn: (warning) => warnings.push(warning) });
  return { bytes: Buffer.from(drawn), warnings };
}

function chunksOf(png) {
  const chunks = {};
  for (let at = 8; at < png.length; ) {
    const end = at + 8 + png.readUInt32BE(at);
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
    const type = png.toString("latin1", at + 4, at + 8);
    chunks[type] = Buffer.concat([chunks[type] ?? Buffer.alloc(0), png.subarray(at + 8, end)]);
    at = end + 4;
  }
  return chunks;
}

test.each([
  ["500x400", 500, 400, 96],
  ["2x1.5in", 600, 450, 300],
  ["2 × 1.5", 600, 450, 300],
  ["5.08cmx108pt", 600, 450, 300],
])("a PNG of %s has %i by %i pixels, at %i to the inch", async (size, width, height, dotsPerInch) => {
  const { IHDR, pHYs, iTXt } = chunksOf((await figure("png", size)).bytes);
  expect([IHDR.readUInt32BE(0), IHDR.readUInt32BE(4)]).toEqual([width, height]);
  expect(pHYs.readUInt32BE(0) * 0.0254).toBeCloseTo(dotsPerInch, 1);
  expect(String(iTXt)).toContain("critval x");
});

test("Greek letters are drawn, and a letter that the font lacks is named", async () => {
  const titles = ["σ", "ρ", "日", "本"];
  const figures = await Promise.all(titles.map((title) => figure("png", "300x300", title)));
  const [sigma, rho, box, otherBox] = figures.map(({ bytes }) => crc32(inflateSync(chunksOf(bytes).IDAT)));
  expect(new Set([sigma, rho, box]).size).toBe(3);
  expect(otherBox).toBe(box);
  expect(figures.map(({ warnings }) => warnings.join().match(/lacks (.)/)?.[1])).toEqual([
    undefined,
    undefined,
    "日",
    "本",
  ]);
});

test("a PDF is one page of the size asked for, in vectors, with its fonts embedded", async () => {
  const pdf = (await figure("pdf", "6x4in")).bytes.toString("latin1");
  expect(pdf.match(/MediaBox.*/g)).toEqual(["MediaBox [0 0 432 288]"]);
  expect(pdf.match(/FontFile2/g)).toHaveLength(2);
  expect(pdf).not.toMatch(/Subtype \/(Image|Type1)/);
});

test.skipIf(!canRun("pdftotext", "-v"))("a PDF's lettering reads back as text", async () => {
  const title = "σ, ρ & <Zürich> (a\\b)";
  const { bytes } = await figure("pdf", undefined, title);
  const text = execFileSync("pdftotext", ["-", "-"], { input: bytes, encoding: "utf8" });
  for (const words of [title, "Below", "path", "rate", "Small"]) expect(text).toContain(words);
});

test.each([
  [900, 700],
  [300, 900],
  [1200, 150],
  [100, 100],
])("a plot of %i by %i fills its frame, and stays within it", async (width, height) => {
  const svg = String((await figure("svg", `${width}x${height}`)).bytes);
  expect(svg).toContain(`width="${width}" height="${height}"`);
  const [across, down] = /viewBox="0 0 (\S+) (\S+?)"/.exec(svg).slice(1).map(Number);
  expect(across / down).toBeCloseTo(width / height, 2);
  const captionTop = Number(/translate\(0,([\d.]+)\)"><text[^>]*>Small/.exec(svg)[1]);
  expect(down - captionTop).toBeGreaterThanOrEqual(17);
  expect(down - captionTop).toBeLessThan(30);
});

test("an empty title leaves the panels alone", async () => {
  const shown = String((await figure("svg", undefined, "")).bytes).match(/>[^<>]+<\/text>/g);
  expect(shown.join()).toContain("path");
  expect(shown.join()).not.toMatch(/Usual|Below|Small/);
});

test.each(["", "0", "x400", "16 furlongs", "50x50", "9000", "3x2x1"])("%j is no size", (size) => {
  expect(() => parseField("plotSize", plotSizeField, size)).toThrow(/--plot-size must be a size/);
});

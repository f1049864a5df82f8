import { displayWidth, plainText, wrapText } from "../report/cells.js";
import type { Mark } from "./chart.js";
import { AREA_OPACITY, DASHES } from "./marks.js";
import { CHARACTER_WIDTH, FONT_SIZE, type Painter, type Theme } from "./theme.js";

/** A full-width strip of the picture, drawn from its own top edge. */
export interface Strip {
  height: number;
  svg: string;
}

export const EDGE = 12;
const SWATCH = 20;
const LEGEND_ROW = 18;
/** These take up to half as much again as the average letter. */
const BROAD_LETTERS = /[mw%@A-Z]/g;

export function escapeXml(text: string): string {
  return plainText(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function shorten(text: string, characters: number): string {
  const letters = [...text];
  return letters.length > characters ? `${letters.slice(0, characters - 1).join("")}…` : text;
}

export interface TextStyle {
  size: number;
  fill: string;
  bold?: boolean;
}

export function paragraph(text: string | undefined, width: number, { size, fill, bold }: TextStyle): Strip {
  const perLine = Math.floor((width - 2 * EDGE) / ((CHARACTER_WIDTH * size * (bold ? 1.06 : 0.94)) / FONT_SIZE));
  const lines = text ? wrapText(text, perLine).map((line) => shorten(line, perLine)) : [];
  const leading = Math.round(1.35 * size);
  const style = `font-size="${size}" fill="${fill}"${bold ? ' font-weight="bold"' : ""}`;
  const svg = lines.map(
    (line, at) => `<text x="${EDGE}" y="${size + at * leading}" ${style}>${escapeXml(line)}</text>`,
  );
  return { height: lines.length * leading + (text ? 2 : 0), svg: svg.join("") };
}

/** An axis's name, centred on the point and no longer than `room`. */
export function axisLabel(text: string | undefined, [x, y]: number[], room: number, upright: boolean): string {
  if (!text) return "";
  const size = Math.max(
    9,
    Math.min(FONT_SIZE, Math.floor((FONT_SIZE * room) / (CHARACTER_WIDTH * displayWidth(text)))),
  );
  const label = escapeXml(shorten(text, Math.floor((1.15 * room * FONT_SIZE) / (CHARACTER_WIDTH * size))));
  const transform = `translate(${x},${y})${upright ? " rotate(-90)" : ""}`;
  return `<text transform="${transform}" font-size="${size}" text-anchor="middle">${label}</text>`;
}

function swatch(mark: Mark, colour: string, theme: Theme): string {
  const stroke = `stroke="${colour}" stroke-width="1.6"`;
  switch (mark.type) {
    case "points":
      return `<circle cx="${SWATCH / 2}" r="2.8" ${stroke} fill="${mark.hollow ? theme.paper : colour}"/>`;
    case "errorBars":
      return `<path d="M${SWATCH / 2},-6v12" ${stroke}/>`;
    case "line":
    case "step":
    case "rule":
      return `<path d="M0,0h${SWATCH}" ${stroke}${mark.type === "rule" || mark.dashed ? ` stroke-dasharray="${DASHES}"` : ""}/>`;
    default:
      return `<rect y="-5" width="${SWATCH}" height="10" fill="${colour}" fill-opacity="${AREA_OPACITY[mark.type]}"/>`;
  }
}

/** An entry for each label, in as many rows as the width needs. */
export function legend(marks: Mark[], [left, right]: number[], paint: Painter, theme: Theme): Strip {
  const labels = [...new Set(marks.flatMap(({ label }) => label || []))];
  let [x, row] = [left, 0];
  const entries = labels.map((label) => {
    const text = shorten(label, Math.floor((right - left - SWATCH) / CHARACTER_WIDTH));
    const width = SWATCH + 5 + CHARACTER_WIDTH * (displayWidth(text) + (text.match(BROAD_LETTERS)?.length ?? 0) / 2);
    if (x > left && x + width > right) [x, row] = [left, row + 1];
    const firstOfEachType = marks
      .filter((mark) => mark.label === label)
      .filter((mark, at, all) => all.findIndex(({ type }) => type === mark.type) === at);
    const swatches = firstOfEachType.map((mark) => swatch(mark, paint(mark), theme)).join("");
    const place = `translate(${Math.round(x)},${(row + 0.5) * LEGEND_ROW})`;
    x += width + 12;
    return `<g transform="${place}">${swatches}<text x="${SWATCH + 5}" y="4">${escapeXml(text)}</text></g>`;
  });
  return { height: labels.length === 0 ? 0 : (row + 1) * LEGEND_ROW, svg: entries.join("") };
}

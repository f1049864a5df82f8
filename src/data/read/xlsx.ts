import { InputError } from "../../base/errors.js";
import type { Archive } from "./archive.js";
import { dateOfSerial } from "./dates.js";
import { checkLimit } from "./limits.js";
import type { ReadOptions } from "./options.js";
import { attribute, contentOf, type Element, elements, unescapeXml } from "./xml.js";

export const WORKBOOK = "xl/workbook.xml";
const DAYS_FROM_1900_TO_1904 = 1462;

type Style = "date" | "percent" | "plain";

export interface Sheet {
  name: string;
  hidden: boolean;
  /** Tab-separated, with one line for each row of the sheet. */
  text(): string;
}

interface Book {
  strings: string[];
  styles: Style[];
  /** What to add to a date's serial number. */
  epoch: number;
  decimal: ReadOptions["decimal"];
}

function builtInStyle(id: number): Style {
  if (id === 9 || id === 10) return "percent";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 58 && id !== 48 && id !== 49)
    ? "date"
    : "plain";
}

function customStyle(code: string): Style {
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  return /[dmyh]/i.test(bare) ? "date" : bare.includes("%") ? "percent" : "plain";
}

function stylesOf(xml: string): Style[] {
  const custom = new Map<string | undefined, Style>();
  for (const format of elements(contentOf(xml, "numFmts"), "numFmt")) {
    custom.set(attribute(format, "numFmtId"), customStyle(attribute(format, "formatCode") ?? ""));
  }
  return Array.from(elements(contentOf(xml, "cellXfs"), "xf"), (style) => {
    const id = attribute(style, "numFmtId");
    return custom.get(id) ?? builtInStyle(Number(id));
  });
}

/** Joins the runs of a text, less its phonetic guide. */
function textOf(xml: string): string {
  const [written] = xml.split(/<(?:\w+:)?rPh\b/, 1);
  return unescapeXml(Array.from(elements(written, "t"), ({ content }) => content).join(""));
}

function numberText(value: string, style: Style, { epoch, decimal }: Book): string {
  if (style === "date") return dateOfSerial(Number(value) < 1 ? Number(value) : Number(value) + epoch) ?? value;
  // Per cent are given as the sheet shows them. Moving the exponent rounds nothing.
  const [digits, exponent] = Number(value).toExponential().split("e");
  const text = style === "percent" ? `${digits}e${Number(exponent) + 2}%` : String(Number(value));
  return decimal === "comma" ? text.replace(".", ",") : text;
}

function cellText(cell: Element, book: Book): string {
  const type = attribute(cell, "t") ?? "n";
  const value = contentOf(cell.content, "v");
  if (type === "inlineStr") return textOf(cell.content);
  if (value === "") return "";
  if (type === "s") return book.strings[Number(value)] ?? "";
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type !== "n" || !Number.isFinite(Number(value))) return unescapeXml(value);
  return numberText(value, book.styles[Number(attribute(cell, "s") ?? 0)] ?? "plain", book);
}

function columnOf(cell: Element): number | undefined {
  const letters = /^[A-Z]+/.exec(attribute(cell, "r") ?? "")?.[0];
  return letters === undefined ? undefined : [...letters].reduce((sum, x) => 26 * sum + x.charCodeAt(0) - 64, 0) - 1;
}

function sheetText(xml: string, book: Book): string {
  const lines: string[] = [];
  let size = 0;
  for (const row of elements(xml, "row")) {
    const cells: string[] = [];
    let column = -1;
    for (const cell of elements(row.content, "c")) {
      column = columnOf(cell) ?? column + 1;
      checkLimit("columns", column + 1);
      const text = cellText(cell, book).replace(/[\t\r\n]+/g, " ");
      if (text === "") continue;
      cells[column] = text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
      size += text.length;
    }
    size += cells.length;
    checkLimit("bytes", size);
    const line = Number(attribute(row, "r")) || lines.length + 1;
    checkLimit("rows", line);
    lines[line - 1] = cells.join("\t");
  }
  return lines.join("\n");
}

export function sheetsOf(archive: Archive, { decimal }: ReadOptions): Sheet[] {
  const part = (path: string) => new TextDecoder().decode(archive.get(path)?.());
  const workbook = part(WORKBOOK);
  const links = Array.from(elements(part("xl/_rels/workbook.xml.rels"), "Relationship"));
  const book: Book = {
    strings: Array.from(elements(part("xl/sharedStrings.xml"), "si"), ({ content }) => textOf(content)),
    styles: stylesOf(part("xl/styles.xml")),
    epoch: /\sdate1904=["'](1|true)["']/.test(workbook) ? DAYS_FROM_1900_TO_1904 : 0,
    decimal,
  };
  const sheets = Array.from(elements(workbook, "sheet"), (sheet) => {
    const link = links.find((other) => attribute(other, "Id") === attribute(sheet, "id"));
    const target = (link && attribute(link, "Target")) ?? "";
    return {
      name: attribute(sheet, "name") ?? "",
      hidden: /hidden/i.test(attribute(sheet, "state") ?? ""),
      text: () => sheetText(part(target.startsWith("/") ? target.slice(1) : `xl/${target}`), book),
    };
  });
  if (sheets.length === 0) throw new InputError("the workbook has no sheets: save it again, as .xlsx or CSV");
  return sheets;
}

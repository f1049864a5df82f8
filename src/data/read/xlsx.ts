import { InputError } from "../../base/errors.js";
import { dateOfSerial } from "./dates.js";
import { checkLimit } from "./limits.js";
import type { ReadOptions } from "./options.js";
import { columnOf, fillMerged } from "./xlsx-merges.js";
import type { Parts } from "./xlsx-parts.js";
import { attribute, contentOf, type Element, elements, unescapeXml } from "./xml.js";

const DAYS_FROM_1900_TO_1904 = 1462;

/** "percent" shows a hundred times the value, and "percent sign" only writes the sign after it. */
type Style = "date" | "time" | "percent" | "percent sign" | "plain";

export interface Sheet {
  name: string;
  hidden: boolean;
  /** What to add to a date's serial number. */
  epoch: number;
  /** Tab-separated, with one line for each row of the sheet. */
  text(): string;
}

interface Book {
  strings: string[];
  styles: Style[];
  epoch: number;
  decimal: ReadOptions["decimal"];
  /** Whether a date has had a negative number, which Excel never writes. */
  countsBack?: boolean;
}

function builtInStyle(id: number): Style {
  if (id === 9 || id === 10) return "percent";
  if ((id >= 18 && id <= 21) || id === 32 || id === 33 || (id >= 45 && id <= 47)) return "time";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "plain";
}

function customStyle(code: string): Style {
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  if (/[dmyh]/i.test(bare)) return /[dy]/i.test(bare) || !/[hs]/i.test(bare) ? "date" : "time";
  return bare.includes("%") ? "percent" : /\\%|"\s?%"/.test(code) ? "percent sign" : "plain";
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

/** A workbook's strings write any character as _xHHHH_, beside XML's own escapes. */
function unescaped(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Joins the runs of a text, less its phonetic guide. */
function textOf(xml: string): string {
  const [written] = xml.split(/<(?:\w+:)?rPh\b/, 1);
  return Array.from(elements(written, "t"), ({ content }) => unescaped(unescapeXml(content))).join("");
}

function numberText(value: string, style: Style, book: Book): string {
  const { epoch, decimal } = book;
  if (style === "time") return dateOfSerial(Number(value) + (Number(value) < 1 ? 0 : epoch)) ?? value;
  if (style === "date") {
    book.countsBack ||= Number(value) < 0;
    return dateOfSerial(Number(value) + epoch, book.countsBack) ?? value;
  }
  // Per cent are given as the sheet shows them. Moving the exponent rounds nothing.
  const [digits, exponent] = Number(value).toExponential().split("e");
  const text =
    style === "percent" ? `${digits}e${Number(exponent) + 2}%` : `${Number(value)}${style === "plain" ? "" : "%"}`;
  return decimal === "comma" ? text.replace(".", ",") : text;
}

function refuseLostText(): never {
  throw new InputError("the workbook is damaged, since the text of some cells is missing: download or save it again");
}

function cellText(cell: Element, book: Book): string {
  const type = attribute(cell, "t") ?? "n";
  const value = contentOf(cell.content, "v");
  if (type === "inlineStr") return textOf(cell.content);
  if (value === "") return "";
  if (type === "s") return book.strings[Number(value)] ?? refuseLostText();
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type !== "n" || !Number.isFinite(Number(value))) return unescaped(unescapeXml(value));
  return numberText(value, book.styles[Number(attribute(cell, "s") ?? 0)] ?? "plain", book);
}

function sheetText(xml: string, book: Book): string {
  const { countsBack } = book;
  const lines: string[] = [];
  let size = 0;
  for (const row of elements(xml, "row")) {
    const cells: string[] = [];
    let column = -1;
    for (const cell of elements(row.content, "c")) {
      column = columnOf(attribute(cell, "r") ?? "") ?? column + 1;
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
  if (book.countsBack && !countsBack) return sheetText(xml, book);
  fillMerged(lines, xml);
  return lines.join("\n");
}

export function sheetsOf(parts: Parts, path: string, { decimal }: ReadOptions): Sheet[] {
  const workbook = parts.text(path);
  const links = parts.linksOf(path);
  const linked = (type: string) => {
    const found = links.find((link) => link.type === type)?.path ?? `xl/${type}.xml`;
    return parts.has(found) ? parts.text(found) : "";
  };
  const book: Book = {
    strings: Array.from(elements(linked("sharedstrings"), "si"), ({ content }) => textOf(content)),
    styles: stylesOf(linked("styles")),
    epoch: /\sdate1904\s*=\s*["'](1|true)["']/.test(workbook) ? DAYS_FROM_1900_TO_1904 : 0,
    decimal,
  };
  const sheets = Array.from(elements(workbook, "sheet"), (sheet) => ({
    name: unescaped(attribute(sheet, "name") ?? ""),
    hidden: /hidden/i.test(attribute(sheet, "state") ?? ""),
    epoch: book.epoch,
    text: () => sheetText(parts.text(links.find(({ id }) => id === attribute(sheet, "id"))?.path ?? ""), book),
  }));
  if (sheets.length === 0) throw new InputError("the workbook has no sheets: save it again, as .xlsx or CSV");
  return sheets;
}

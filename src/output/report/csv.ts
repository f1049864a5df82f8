import Papa from "papaparse";
import { VERSION } from "../../generated/version.js";
import { cellValue, plainText } from "./cells.js";
import type { Report, Section, TidyTable, Value } from "./report.js";
import { rowsOf } from "./tidy.js";

/** A spreadsheet would run text that starts so. It gets an apostrophe in front. */
const FORMULA = /^\s*[=+\-@]/;

/** The command stands in every row, to survive filtering and stacking, unless that would add more than this. */
const MAX_REPEATED_CHARACTERS = 1 << 24;

const CELLS_PER_PIECE = 10_000;

/** Tells apart a section's columns that have the same heading, or none. */
function columnNames({ columns }: Section): string[] {
  const headings = columns.map(({ heading }) => heading);
  return headings.map((heading, at) =>
    heading && headings.indexOf(heading) === at ? heading : `${heading}_${at + 1}`,
  );
}

function stack(all: Section[]): TidyTable {
  const sections = all.filter(({ columns }) => columns.length > 0);
  const columns = [...new Set(sections.flatMap(columnNames))];
  const named = sections.length > 1;
  const rows = sections.flatMap((section) => {
    const names = columnNames(section);
    const places = columns.map((name) => names.indexOf(name));
    const label = named ? [section.heading ?? null] : [];
    return section.rows.map((row) => [...label, ...places.map((at) => cellValue(row[at] ?? null))]);
  });
  return { columns: named ? ["section", ...columns] : columns, rows };
}

function field(value: Value): Value {
  if (typeof value === "string") return plainText(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  return Number.isFinite(value) ? value : null;
}

function linesOf(rows: Value[][]): string {
  // Where spreadsheets split at semicolons, an unquoted one would begin a new cell.
  const quotes = (value: unknown) => typeof value === "string" && value.includes(";");
  const fields = rows.map((row) => row.map(field));
  return `${Papa.unparse(fields, { newline: "\n", escapeFormulae: FORMULA, quotes })}\n`;
}

/** A header and rows, with no comment lines, so that any reader loads it as it is. */
export function* csvPieces({ tidy, sections, command = "" }: Report): Generator<string> {
  const table = tidy ?? stack(sections);
  const rows = rowsOf(table);
  const repeated = rows.length * command.length <= MAX_REPEATED_CHARACTERS;
  const made = (row: number) => (command ? [VERSION, repeated || row === 0 ? command : null] : [VERSION]);
  const place = table.columns.length - (table.trailing ?? 0);
  const header = table.columns.toSpliced(place, 0, "programVersion", ...(command ? ["command"] : []));
  yield linesOf([header]);
  const stretch = Math.ceil(CELLS_PER_PIECE / header.length);
  for (let start = 0; start < rows.length; start += stretch) {
    yield linesOf(rows.slice(start, start + stretch).map((row, at) => row.toSpliced(place, 0, ...made(start + at))));
  }
}

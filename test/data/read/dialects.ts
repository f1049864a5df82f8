import fc from "fast-check";
import { gzipSync } from "fflate";
import { serial, spell } from "./sample.js";
import { ODD_PATHS, workbook } from "./workbook.js";

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  windows: (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
  gzip: (text) => gzipSync(Buffer.from(text)),
};

export const dialect = fc.record({
  encoding: fc.constantFrom(...Object.keys(ENCODINGS), "xlsx", "xlsx"),
  book: fc.record({
    date1904: fc.boolean(),
    inline: fc.boolean(),
    paths: fc.constantFrom(undefined, ODD_PATHS),
    stored: fc.constantFrom(undefined, (path) => path.toUpperCase()),
    // Uncompressed, damage reaches the XML.
    level: fc.constantFrom(0, 6),
  }),
  escapes: fc.boolean(),
  separator: fc.constantFrom(",", ", ", ";", "\t", "|", " ", "   "),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  quoteAll: fc.boolean(),
  decimal: fc.constantFrom(".", ","),
  thousands: fc.constantFrom("", "", "other", " ", "'"),
  currency: fc.constantFrom("#", "#", "$#", "# €"),
  dates: fc.constantFrom(
    "{YYYY}-{MM}-{DD}",
    "{YYYY}{MM}{DD}",
    "{M}/{D}/{YYYY}",
    "{DD}/{MM}/{YY}",
    "{DD}.{MM}.{YYYY}",
    "{D}-{MMM}-{YY}",
    "{MMM} {D}, {YYYY}",
    "{YYYY}-{MM}-{DD} 00:00:00-05:00",
    "{YYYY}-{MM}-{DD}T23:00:00Z",
    "{D} {MMMM} {YYYY}",
  ),
  above: fc.constantFrom([], [], ["Daily prices"], ["Report 7, of 2020-05-01", ""], ["# a comment"]),
  below: fc.constantFrom([], [], [""], ["", "Source: a bank, 2020"]),
  header: fc.constantFrom("one", "one", "none", "units", "field"),
  rowNumbers: fc.boolean(),
  newestFirst: fc.boolean(),
  long: fc.boolean(),
  missing: fc.constantFrom("", "NA", ".", "#N/A", "null"),
});

function numberText(value, { decimal, thousands, currency }) {
  const mark = thousands === "other" ? { ".": ",", ",": "." }[decimal] : thousands;
  const [whole, fraction] = Math.abs(value).toFixed(4).split(".");
  return (value < 0 ? "-" : "") + currency.replace("#", whole.replace(/\B(?=(\d{3})+$)/g, mark) + decimal + fraction);
}

/** Whether the names survive in this dialect. */
export const keepsNames = ({ long, header }, { names }) => header !== "none" || (long && names.length > 1);

/** A table of `dates`, `names` and `values` as a file. Values have at most four decimals, and null is a missing one. */
export function written(table, form) {
  const { dates, names, values } = table;
  const isSheet = form.encoding === "xlsx";
  const isLong = form.long && names.length > 1;
  const dateCell = (date) =>
    isSheet ? { date: serial(date) - (form.book?.date1904 ? 1462 : 0) } : spell(date, form.dates);
  const valueCell = (value) => (value === null ? form.missing : isSheet ? value : numberText(value, form));
  const places = form.newestFirst ? [...dates.keys()].reverse() : [...dates.keys()];
  const body = isLong
    ? names.flatMap((name, column) => places.map((at) => [dateCell(dates[at]), name, valueCell(values[column][at])]))
    : places.map((at) => [dateCell(dates[at]), ...values.map((column) => valueCell(column[at]))]);
  const header = ["Date", ...(isLong ? ["Ticker", "Close"] : names)];
  const field =
    names.length > 1 && !isLong
      ? [
          ["", ...names],
          ["Date", ...names.map(() => "Mid")],
        ]
      : [header];
  const units = [header, header.map((_, at) => (at ? "USD" : ""))];
  const headers = { none: [], one: [header], units, field }[form.header];
  const rows = form.rowNumbers
    ? [...headers.map((cells) => ["", ...cells]), ...body.map((cells, at) => [at + 1, ...cells])]
    : [...headers, ...body];
  const above = form.header === "none" ? [] : form.above;
  if (isSheet) {
    const escaped = (cell) => (form.escapes && typeof cell === "string" ? cell.replaceAll(" ", "_x0020_") : cell);
    const all = [...above.map((line) => [line]), ...rows, ...form.below.map((line) => [line])];
    return workbook({ Data: all.map((cells) => cells.map(escaped)) }, form.book);
  }
  const mark = form.separator.trim() || form.separator[0];
  const needsQuotes = (text) => form.quoteAll || text.includes(mark) || text.includes('"') || (mark === " " && !text);
  const cellText = (text) => (needsQuotes(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const text = rows.map((cells) => cells.map(String).map(cellText).join(form.separator));
  return ENCODINGS[form.encoding]([...above, ...text, ...form.below].join(form.lineEnd));
}

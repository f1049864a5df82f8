import { lines } from "../sample.js";
import { A, B, bar, both, C, comma, each, plain, quoted } from "./numbers.js";

/** Tables as programs write them. */
export const EXPORTS = [
  [
    "aligned text under notes",
    lines(
      "Title:               3-Month Bill",
      "Date Range:          2019-12-02 to 2020-04-03",
      "Last Updated:        2020-04-06 3:18 PM CDT",
      "Notes:               Discount basis",
      "",
      "DATE        VALUE",
      each(({ date, c }) => `${date}  ${c}`),
    ),
    { VALUE: C },
  ],
  [
    "aligned text with blanks in names",
    lines(
      "      Date   Adj Close   3 Mo",
      each(({ date, a, b }) => `${date}   ${a}   ${b}`),
    ),
    { "Adj Close": A, "3 Mo": B },
  ],
  [
    "single blanks, also within dates and names",
    lines(
      "Date 3 Mo 6 Mo",
      each(({ on, a, b }) => `${on("{D} {MMM} {YYYY}")} ${a} ${b}`),
    ),
    { "3 Mo": A, "6 Mo": B },
  ],
  [
    "blanks, with a time and no name for it",
    lines(
      "date A B",
      each(({ date, a, b }) => `${date} 16:00:00 ${a} ${b}`),
    ),
    both,
  ],
  [
    "blanks and decimal commas",
    lines(
      "date A B",
      each(({ date, a, b }) => `${date} ${comma(a)} ${comma(b)}`),
    ),
    both,
  ],
  [
    "an unquoted comma in the date",
    lines(
      "Date,A,B",
      each(({ on, a, b }) => `${on("{MMM} {D}, {YYYY}")},${a},${b}`),
    ),
    both,
  ],
  [
    "a Markdown table",
    lines(
      "| date | A | B |",
      "|:--|--:|--:|",
      each(({ date, a, b }) => `| ${date} | ${a} | ${b} |`),
    ),
    both,
  ],
  ["whole lines in quotes", plain.replace(/^.+$/gm, '"$&"'), both],
  [
    "R's write.csv",
    lines(
      '"","date","A","B"',
      each(({ date, at, a, b }) => `"${at + 1}",${date},${a},${b}`),
    ),
    both,
  ],
  [
    "R's write.csv2",
    lines(
      '"";"A";"B"',
      each(({ date, a, b }) => `"${date}";${comma(a)};${comma(b)}`),
    ),
    both,
  ],
  [
    "R's write.table",
    lines(
      '"A" "B"',
      each(({ date, a, b }) => `"${date}" ${a} ${b}`),
    ),
    both,
  ],
  [
    "R's write.table with row numbers",
    lines(
      '"date" "A" "B"',
      each(({ date, at, a, b }) => `"${at + 1}" ${date} ${a} ${b}`),
    ),
    both,
  ],
  [
    "quantmod",
    lines(
      quoted(
        "Index",
        ["X", "Y.DE"].flatMap((x) =>
          ["Open", "High", "Low", "Close", "Volume", "Adjusted"].map((field) => `${x}.${field}`),
        ),
      ),
      each(({ date, a, b }) => [date, ...[a, b].flatMap((x) => [...bar(x), x + 1, 100, x])].join()),
    ),
    { X: A, "Y.DE": B },
  ],
  [
    "pandas, after a filter",
    lines(
      ",Date,Year,A,B",
      each(({ date, at, a, b }) => `${3 * at},${date},${date.slice(0, 4)},${a},${b}`),
    ),
    both,
  ],
  [
    "tickers above fields, in merged cells",
    lines(
      "Ticker,X,,Y,",
      "Price,Open,Close,Open,Close",
      "Date,,,,",
      each(({ date, a, b, c }) => `${date},${c},${a},${c},${b}`),
    ),
    { X: A, Y: B },
  ],
  [
    "one ticker under its fields",
    lines(
      "Price,Close,High,Low,Open,Volume",
      "Ticker,X,X,X,X,X",
      "Date,,,,,",
      each(({ date, at, a }) => [date, a, ...bar(a), at].join()),
    ),
    { Close: A },
  ],
  [
    "tickers that are called LOW and OPEN",
    lines(
      "Date,LOW,OPEN,KO",
      each(({ date, a, b, c }) => `${date},${a},${b},${c}`),
    ),
    { LOW: A, OPEN: B, KO: C },
  ],
];

import { gzipSync, zipSync } from "fflate";
import { lines, serial, withThousands } from "../sample.js";
import { workbook } from "../workbook.js";
import { A, B, both, comma, dates, each, plain } from "./numbers.js";

/** Other places for the dates, and other packagings. */
export const SHAPES = [
  [
    "year, month and day in columns",
    lines(
      "Year,Month,Day,A,B",
      each(({ on, a, b }) => `${on("{YYYY},{M},{D}")},${a},${b}`),
    ),
    both,
  ],
  [
    "days as a spreadsheet counts them, without a header",
    lines(each(({ date, a }) => `${serial(date)}\t${a}`)),
    { "column 1": A },
  ],
  [
    "Unix time",
    lines(
      "time,A,B",
      each(({ date, a, b }) => `${Date.parse(date) / 1000},${a},${b}`),
    ),
    both,
  ],
  [
    "the dates last",
    lines(
      "A,B,date",
      each(({ date, a, b }) => `${a},${b},${date}`),
    ),
    both,
  ],
  [
    "the dates across",
    lines(
      "Source: a bank",
      "",
      ["Name", "Unit", ...dates].join(),
      ["A", "USD", ...A].join(),
      ["B", "USD", ...B].join(),
    ),
    both,
  ],
  [
    "tables side by side, with different dates",
    lines(
      "X Equity,,,Y Equity,",
      "Date,PX_LAST,,Date,PX_LAST",
      each(({ date, at, a }) => `${date},${a},,${at ? `${dates[at - 1]},${B[at - 1]}` : "2019-11-29,1.5"}`),
      `,,,${dates.at(-1)},${B.at(-1)}`,
    ),
    { "X Equity": A, "Y Equity": B },
  ],
  [
    "thousands in quotes",
    lines(
      "date,A",
      each(({ date, a }) => `${date},"${withThousands(a)}"`),
    ),
    { A },
  ],
  ["UTF-16 without a mark, big end first", Buffer.from(plain, "utf16le").swap16(), both],
  ["lines that end in CR CR LF", plain.replaceAll("\n", "\r\r\n"), both],
  [
    "a workbook with row numbers, away from the corner",
    workbook({
      One: [
        [],
        [null, null, null, "date", "A"],
        ...each(({ date, at, a }) => [[null, null, at, { date: serial(date) }, a]]),
      ],
    }),
    { A },
  ],
  ["gzip", gzipSync(Buffer.from(plain)), both],
  ["zip", zipSync({ "README.txt": Buffer.from("1 2\n".repeat(50)), "data/daily.csv": Buffer.from(plain) }), both],
  [
    "a workbook with notes on its first sheet",
    workbook({
      README: [["About"], ["Updated", { date: 45_000 }], ["Series", 2]],
      Daily: [
        ["Title"],
        [],
        [null, "date", "A", "B"],
        ...each(({ date, a, b }) => [[null, { date: serial(date) }, a, { currency: b }]]),
      ],
    }),
    both,
  ],
  [
    "a workbook that counts from 1904",
    workbook(
      { One: [["date", "A", "B"], ...each(({ date, a, b }) => [[{ customDate: serial(date) - 1462 }, a, comma(b)]])] },
      { date1904: true, inline: true },
    ),
    both,
  ],
  ["a workbook with CSV in its first column", workbook({ One: plain.split("\n").map((line) => [line]) }), both],
];

import { lines } from "../sample.js";
import { workbook } from "../workbook.js";
import { A, B, both, comma, each } from "./numbers.js";

/** Numbers without dates. */
export const UNDATED = [
  ["one column", lines(A), { "column 1": A }],
  ["one column with a name", lines("Adj Close", A), { "Adj Close": A }],
  ["one column with decimal commas", lines("Kurs", B.map(comma)), { Kurs: B }],
  [
    "two columns",
    lines(
      "A,B",
      each(({ a, b }) => `${a},${b}`),
    ),
    both,
  ],
  ["two columns without a header", lines(each(({ a, b }) => `${a},${b}`)), { "column 1": A, "column 2": B }],
  [
    "semicolons without a header",
    lines(each(({ a, b }) => `${comma(a)};${comma(b)}`)),
    { "column 1": A, "column 2": B },
  ],
  [
    "NumPy's savetxt",
    lines(
      "# A B",
      each(({ a, b }) => [a, b].map((x) => x.toExponential(18)).join(" ")),
    ),
    both,
  ],
  [
    "MATLAB's save -ascii",
    lines(each(({ at, a }) => `   ${(at + 1).toExponential(7)}   ${a.toExponential(7)}`)),
    { "column 1": A },
  ],
  [
    "pandas without names",
    lines(
      ",0,1",
      each(({ at, a, b }) => `${at},${a},${b}`),
    ),
    { 0: A, 1: B },
  ],
  [
    "pandas without names or index",
    lines(
      "0,1",
      each(({ a, b }) => `${a},${b}`),
    ),
    { 0: A, 1: B },
  ],
  [
    "R's write.csv",
    lines(
      '"","x"',
      each(({ at, a }) => `"${at + 1}",${a}`),
    ),
    { x: A },
  ],
  [
    "R's write.table",
    lines(
      '"A" "B"',
      each(({ at, a, b }) => `"${at + 1}" ${a} ${b}`),
    ),
    both,
  ],
  [
    "time in years",
    lines(
      "time,A",
      each(({ at, a }) => `${(1991.5 + at / 260).toFixed(4)},${a}`),
    ),
    { A },
  ],
  [
    "days that are counted",
    lines(
      "day,A,B",
      each(({ at, a, b }) => `${at + 1},${a},${b}`),
    ),
    both,
  ],
  [
    "a title and a source",
    lines(
      "Prices in 2020",
      "",
      "A;B",
      each(({ a, b }) => `${a};${b}`),
      "",
      "Source: a bank",
    ),
    both,
  ],
  ["a workbook", workbook({ One: [["A", "B"], ...each(({ a, b }) => [[a, b]])] }), both],
];

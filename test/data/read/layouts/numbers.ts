import { lines, spell, walk, weekdays } from "../sample.js";

const COUNT = 90;
export const dates = weekdays(COUNT);
export const [A, B, C] = [walk(COUNT, 2980), walk(COUNT, 45), walk(COUNT, 1.1, { decimals: 4 })];

/** One line or more for each date. */
export const each = (line) =>
  dates.flatMap((date, at) => line({ date, at, a: A[at], b: B[at], c: C[at], on: (pattern) => spell(date, pattern) }));
export const bar = (close, show = (x) => x.toFixed(2)) => [close * 0.999, close * 1.01, close * 0.99].map(show);
export const comma = (value) => String(value).replace(".", ",");
export const quoted = (...cells) =>
  cells
    .flat()
    .map((cell) => `"${cell}"`)
    .join(",");
export const plain = lines(
  "date,A,B",
  each(({ date, a, b }) => `${date},${a},${b}`),
);
export const both = { A, B };

import seedrandom from "seedrandom";
import { expect } from "vitest";
import { InputError, readSeries } from "../../../src/index.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");
export const DAY_MS = 86_400_000;

export function weekdays(count, start = "2019-12-02") {
  const dates = [];
  for (let day = Date.parse(start); dates.length < count; day += DAY_MS) {
    if (new Date(day).getUTCDay() % 6 !== 0) dates.push(new Date(day).toISOString().slice(0, 10));
  }
  return dates;
}

export function normals(seed) {
  const random = seedrandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** A geometric random walk, rounded as a publisher would. */
export function walk(count, start, { seed = start, decimals = 2, volatility = 0.01 } = {}) {
  const normal = normals(String(seed));
  let level = start;
  return Array.from({ length: count }, () => {
    level *= Math.exp(volatility * normal());
    return Number(level.toFixed(decimals));
  });
}

/** Spells an ISO date by a pattern of YYYY, YY, MMMM, MMM, MM, M, DD and D in braces. */
export function spell(date, pattern) {
  const [year, month, day] = date.split("-");
  const name = MONTHS[month - 1];
  const parts = {
    YYYY: year,
    YY: year.slice(2),
    MMMM: name,
    MMM: name.slice(0, 3),
    MM: month,
    M: +month,
    DD: day,
    D: +day,
  };
  return pattern.replace(/\{(\w+)\}/g, (_, part) => parts[part]);
}

export const serial = (date) => Date.parse(date) / DAY_MS + 25_569;
export const withThousands = (value) => value.toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ",");
export const continental = (value) => withThousands(value).replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));
export const lines = (...parts) => `${parts.flat().join("\n")}\n`;
export const file = (name, text) => ({ name, bytes: Buffer.from(text) });

/** The error with which the reader refuses an input: an InputError on one line. */
export function refusal(input, options = {}) {
  try {
    readSeries(input, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/[\r\n]/);
    return error;
  }
  throw new Error("the input was not refused");
}

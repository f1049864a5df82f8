import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, inspectSeries, readSeries } from "../../../src/index.js";
import { dialect, keepsNames, written } from "./dialects.js";
import { weekdays } from "./sample.js";

const runs = (numRuns) => ({ numRuns: numRuns * Number(process.env.CRITVAL_PROPERTY_SCALE ?? 1), seed: 6 });

const NAMES = [
  "DAX",
  "S&P 500",
  "Société Générale",
  "3 Mo",
  "A, Inc.",
  'the "B"',
  "x;y",
  "=1+1",
  "<b>",
  "__proto__",
  "x",
];
const value = fc.integer({ min: -1e10, max: 1e10 }).map((whole) => whole / 1e4);

/** Five weeks or more, so that some day is above 12. */
const table = fc
  .record({
    names: fc.uniqueArray(fc.constantFrom(...NAMES), { minLength: 1, maxLength: 4 }),
    length: fc.integer({ min: 25, max: 45 }),
    start: fc.date({ min: new Date("1955-01-01"), max: new Date("2040-01-01"), noInvalidDate: true }),
  })
  .chain(({ names, length, start }) =>
    fc.record({
      names: fc.constant(names),
      dates: fc.constant(weekdays(length, start.toISOString().slice(0, 10))),
      values: fc.tuple(
        ...names.map(() => fc.array(fc.option(value, { freq: 25 }), { minLength: length, maxLength: length })),
      ),
    }),
  );

test("a table written in a random dialect reads back equal", () => {
  fc.assert(
    fc.property(table, dialect, (given, form) => {
      const isComplete = (_, at) => given.values.every((column) => column[at] !== null);
      fc.pre(given.dates.filter(isComplete).length > 5);
      const series = readSeries(written(given, form));
      expect(series.dates).toEqual(given.dates.filter(isComplete));
      expect(series.values).toEqual(given.values.map((column) => column.filter(isComplete)));
      if (keepsNames(form, given)) expect(series.names).toEqual(given.names);
    }),
    runs(400),
  );
});

function isReadOrRefusedCleanly(input) {
  try {
    const { first, last, observations, columns } = inspectSeries(input);
    const { values, dates } = readSeries(input);
    expect(values.map((column) => column.length)).toEqual(columns.map(() => observations));
    expect([...first, ...last, ...values.flat()].every(Number.isFinite)).toBe(true);
    if (dates) expect(dates).toEqual([...new Set(dates)].sort());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^[^\r\n]+$/);
    expect(error.message).not.toMatch(/undefined/);
  }
}

test("random bytes are refused on one line", () => {
  const bytes = fc.uint8Array({ minLength: 200, maxLength: 2000 });
  const start = fc.constantFrom("", "PK\x03\x04", "\x1f\x8b\x08\0", "\xff\xfe", "\xef\xbb\xbf");
  fc.assert(
    fc.property(start, fc.noBias(bytes), (mark, rest) => {
      const read = () => readSeries(Buffer.concat([Buffer.from(mark, "latin1"), rest]));
      expect(read).toThrow(InputError);
      expect(read).toThrow(/^[^\r\n]+$/);
    }),
    runs(300),
  );
});

test("a jumble of cells gives finite numbers in order, or a refusal", () => {
  const piece = fc.constantFrom(
    ...'\n\n\n\n,,,;\t "#%',
    "1",
    "0",
    "2.5",
    "1,234",
    "-",
    "NA",
    "date",
    "Close",
    "Open",
    "Ticker",
    "Year",
    "Month",
    "A",
    "2020-01-02",
    "2020-01-03",
    "3/4/20",
    "20200102",
    "9:30",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: "max" }), (pieces) => isReadOrRefusedCleanly(pieces.join(""))),
    runs(1500),
  );
});

test("so does a file with a few bytes changed, or cut short", () => {
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { maxLength: 5 });
  fc.assert(
    fc.property(table, dialect, changes, fc.option(fc.nat(3000), { freq: 2 }), (given, form, edits, length) => {
      const bytes = Uint8Array.from(written(given, form));
      for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
      isReadOrRefusedCleanly(bytes.subarray(0, length ?? bytes.length));
    }),
    runs(200),
  );
});

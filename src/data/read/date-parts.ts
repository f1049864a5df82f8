import { isCalendarDay } from "../calendar.js";
import type { Body } from "./body.js";
import { monthNamed, plainLetters } from "./calendar-words.js";
import { isDate } from "./dates.js";
import { type Grid, range } from "./grid.js";
import { mostly } from "./numbered-dates.js";
import type { Reading } from "./reading.js";
import { turnsIn } from "./stamps.js";
import { namesDays, namesMonths, namesYears } from "./vocabulary.js";

/** Fewer rows than this could run in the calendar's order by chance. */
const MIN_ROWS = 8;
/** Year, month and day as they may follow one another. */
const ORDERS = [
  [0, 1, 2],
  [2, 1, 0],
  [2, 0, 1],
  [0, 1],
  [1, 0],
];

export interface DateLayout {
  grid: Grid;
  body: Body;
  names: string[];
}

/** Where a table has its dates. */
export interface DateColumn {
  /** The column of dates, then any that hold other parts of them. */
  columns: number[];
  /** A row's date in a spelling that `spellDate` knows, or else its cell as it is. */
  text(row: number): string;
}

const monthIn = (cell: string) => (/^\d/.test(cell) ? Number(cell) : monthNamed(plainLetters(cell)));

/** `columns` has the places of the year, the month or quarter, and perhaps the day. */
function joined(grid: Grid, columns: number[], isQuarter = false): DateColumn {
  const text = (row: number) => {
    const [year, period, day = "1"] = columns.map((column) => grid.cell(row, column).replace(/\.0+$/, ""));
    if (!/^\d{4}$/.test(year)) return year;
    return isQuarter ? `${year}Q${period.replace(/^Q/i, "")}` : `${year}-${monthIn(period)}-${day}`;
  };
  return { columns, text };
}

function byHeadings({ grid, body, names }: DateLayout): DateColumn | undefined {
  const columns = [namesYears, namesMonths, namesDays].map((namesPart) => names.findIndex(namesPart));
  if (columns[0] < 0 || columns[1] < 0) return undefined;
  const dates = joined(grid, columns[2] < 0 ? columns.slice(0, 2) : columns);
  return isDate(dates.text(body.first)) ? dates : undefined;
}

/** The dates in these columns, if they run through the calendar as only dates do. */
function runningIn({ grid, body }: DateLayout, columns: number[]): DateColumn | undefined {
  const rows = body.sample.slice(0, 200);
  if (!rows.every((row) => /^(1[6-9]|2[01])\d\d(\.0+)?$/.test(grid.cell(row, columns[0])))) return undefined;
  const parts = rows.map((row) => {
    const [year, period, day = "1"] = columns.map((column) => grid.cell(row, column));
    return [Number(year), monthIn(period.replace(/^Q(?=\d)/i, "")) ?? 0, Number(day)];
  });
  if (!parts.every(([year, month, day]) => Number.isInteger(day) && isCalendarDay(year, month, day))) return undefined;
  const isQuarter = columns.length === 2 && parts.every(([, period]) => period <= 4);
  const periods = [...new Set(parts.map(([year, period]) => (isQuarter ? 4 : 12) * year + period))];
  const stamps = parts.map(([year, month, day]) => Date.UTC(year, month - 1, day));
  const isClose = mostly(range(1, periods.length), (at) => Math.abs(periods[at] - periods[at - 1]) <= 3);
  if (new Set(stamps).size < MIN_ROWS || turnsIn(stamps) > 0 || (periods.length > 1 && !isClose)) return undefined;
  // With one row a month, a column of small counts would pass for the day.
  const days = parts.map(([, , day]) => day);
  if (periods.length === rows.length && new Set(days).size > 1 && !days.every((day) => day > 24)) return undefined;
  return joined(grid, columns, isQuarter);
}

/** Dates whose year, month and day have a column each: by their headings, or else by their numbers. */
export function datesInParts(layout: DateLayout, { notes }: Reading): DateColumn | undefined {
  const named = byHeadings(layout);
  if (named) return named;
  for (const order of ORDERS) {
    for (const start of range(0, 3)) {
      const columns = order.map((place) => start + place);
      const dates = layout.body.numeric.some((column) => column >= start + order.length) && runningIn(layout, columns);
      if (!dates) continue;
      const example = `the first is ${dates.text(layout.body.first)}`;
      notes.push(`Columns ${start + 1} to ${start + order.length} are read as dates: ${example} (--date-column).`);
      return dates;
    }
  }
  return undefined;
}

import { InputError } from "../../base/errors.js";
import { quote } from "../../base/field.js";
import { isCalendarDay } from "../calendar.js";
import { findColumns } from "../columns.js";
import type { Body } from "./body.js";
import { monthNamed, plainLetters } from "./calendar-words.js";
import { isMissingMark, kindOf } from "./cells.js";
import { dateOfSerial, isDate, isoStamp, isTime } from "./dates.js";
import { type Grid, placeIn, range } from "./grid.js";
import type { Reading } from "./reading.js";
import { namesDates, namesDays, namesMonths, namesTimes, namesYears } from "./vocabulary.js";

/** Where a table has its dates. */
export interface DateColumn {
  /** The column of dates, then any that hold other parts of them. */
  columns: number[];
  /** A row's date in a spelling that `spellDate` knows, or else its cell as it is. */
  text(row: number): string;
}

/** A way to write a date as a number. */
interface NumberedDates {
  description: string;
  spell(cell: string): string | undefined;
  /** Whether these values are dates even though no heading says so. */
  speaksForItself(values: number[]): boolean;
}

const steps = (values: number[]) => values.slice(1).map((value, at) => Math.abs(value - values[at]));
const mostly = <Item>(items: Item[], holds: (item: Item) => unknown) => items.filter(holds).length > 0.7 * items.length;

function compactDate(cell: string): string | undefined {
  const [, year, month, day, hour, minute, second = "00"] =
    /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?|\.0+)?$/.exec(cell) ?? [];
  if (!(Number(year) > 1600) || !isCalendarDay(Number(year), Number(month), Number(day))) return undefined;
  return `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}` : ""}`;
}

function unixTime(cell: string): string | undefined {
  const value = /^\d{9}[\d.e+]*$|^\d\.\d+e\+?\d+$/i.test(cell) ? Number(cell) : 0;
  const stamp = [1e3, 1, 1e-3, 1e-6].map((scale) => Math.round(value * scale)).find((ms) => ms > 1e11 && ms < 5e12);
  return stamp === undefined ? undefined : isoStamp(stamp);
}

const NUMBERED: NumberedDates[] = [
  { description: "year, month and day", spell: compactDate, speaksForItself: () => true },
  {
    description: "year and month",
    spell: (cell) => /^(1[6-9]\d\d|2[01]\d\d)(0[1-9]|1[0-2])$/.exec(cell)?.slice(1).join("-"),
    speaksForItself: (values) => mostly(steps(values), (step) => [1, 3, 89, 91].includes(step)),
  },
  {
    description: "years",
    spell: (cell) => (/^(1[6-9]|2[01])\d\d$/.test(cell) ? `${cell}-01-01` : undefined),
    speaksForItself: (values) => Math.max(...values) < 2050 && mostly(steps(values), (step) => step === 1),
  },
  {
    description: "a spreadsheet's count of days",
    spell: (cell) => (/^[1-7]\d{4}([.,]\d+)?$/.test(cell) ? dateOfSerial(Number(cell.replace(",", "."))) : undefined),
    speaksForItself: (values) => steps(values).includes(3) && mostly(steps(values), (step) => step === 1),
  },
  {
    description: "Unix time, in UTC",
    spell: unixTime,
    speaksForItself: (values) =>
      new Set(steps(values)).size < values.length / 4 && mostly(steps(values), (step) => step > 0 && step % 60 === 0),
  },
];

interface Layout {
  grid: Grid;
  body: Body;
  names: string[];
}

function cellsIn({ grid, body }: Layout, column: number): string[] {
  return body.sample
    .slice(0, 200)
    .map((row) => grid.cell(row, column))
    .filter((cell) => !isMissingMark(cell));
}

function spelledIn(layout: Layout, column: number): DateColumn | undefined {
  if (!mostly(cellsIn(layout, column), isDate)) return undefined;
  return { columns: [column], text: (row) => layout.grid.cell(row, column) };
}

function numberedIn(layout: Layout, column: number, isNamed: boolean, { notes }: Reading): DateColumn | undefined {
  const cells = cellsIn(layout, column);
  const values = cells.map(Number);
  // Running numbers pass through values that look like years or days.
  if (values[0] <= 1) return undefined;
  const way = NUMBERED.find(
    ({ spell, speaksForItself }) =>
      spell(cells[0] ?? "") && mostly(cells, spell) && (isNamed || speaksForItself(values)),
  );
  if (!way) return undefined;
  notes.push(
    `Numbers such as ${cells[0]} in column ${column + 1} are read as dates: ${way.description} (--date-column).`,
  );
  const cell = (row: number) => layout.grid.cell(row, column);
  return { columns: [column], text: (row) => way.spell(cell(row)) ?? cell(row) };
}

function inParts({ grid, body, names }: Layout): DateColumn | undefined {
  const columns = [namesYears, namesMonths, namesDays].map((namesPart) => names.findIndex(namesPart));
  if (columns[0] < 0 || columns[1] < 0) return undefined;
  const text = (row: number) => {
    const [year, month, day] = columns.map((column) => grid.cell(row, column));
    if (!/^\d{4}$/.test(year)) return year;
    return `${year}-${/^\d/.test(month) ? month : monthNamed(plainLetters(month))}-${columns[2] < 0 ? 1 : day}`;
  };
  return isDate(text(body.first)) ? { columns: columns.filter((column) => column >= 0), text } : undefined;
}

/** Adds the time of day, where it has a column of its own. */
function withTime(layout: Layout, dates: DateColumn): DateColumn {
  const column = Math.max(...dates.columns) + 1;
  const cells = cellsIn(layout, column);
  const inFigures = namesTimes(layout.names[column] ?? "") && mostly(cells, (cell) => /^\d{1,6}$/.test(cell));
  if ((!inFigures && !mostly(cells, isTime)) || dates.text(layout.body.first).includes(":")) return dates;
  const figures = cells.some((cell) => cell.length > 4) ? 6 : 4;
  const text = (row: number) => {
    const [day, time] = [dates.text(row), layout.grid.cell(row, column)];
    if (time === "" || day === "") return day;
    return `${day} ${inFigures ? time.padStart(figures, "0").replace(/\d\d(?=\d)/g, "$&:") : time}`;
  };
  return { columns: [...dates.columns, column], text };
}

/** Of several columns of dates, the one that varies most is the observations'; the others tell of releases. */
function spelledColumn(layout: Layout): DateColumn | undefined {
  const merit = ({ columns: [column] }: DateColumn) =>
    new Set(cellsIn(layout, column)).size * (namesDates(layout.names[column] ?? "") ? 2 : 1);
  const found = range(0, layout.body.width).flatMap((column) => spelledIn(layout, column) ?? []);
  return found.sort((one, other) => merit(other) - merit(one))[0];
}

function numberedColumn(layout: Layout, reading: Reading): DateColumn | undefined {
  const { body, names } = layout;
  if (body.numeric.length < 2) return undefined;
  for (const column of body.numeric) {
    // "Data" is a date in Italian, but not in English.
    const isNamed = namesDates(names[column] ?? "") && !/^data$/i.test(names[column]);
    const dates = (isNamed || column < 3) && numberedIn(layout, column, isNamed, reading);
    if (dates) return dates;
  }
  return undefined;
}

function refuseUnreadable({ grid, body, names }: Layout, column: number): never {
  const found = `${quote(grid.cell(body.first, column))} on ${placeIn(grid, body.first)}`;
  const cure = "write dates as 2020-01-31, or give --date-column none to take the rows in their order";
  throw new InputError(
    `${quote(names[column] || `column ${column + 1}`)} has ${found}, which is not a date: ${cure}`,
    "dateColumn",
  );
}

/** The place in the file of the column that an option names. */
export function columnNamed(names: string[], width: number, wanted: string, option: string): number {
  const all = range(0, Math.max(width, names.length)).map((column) => names[column] || `column ${column + 1}`);
  return findColumns(all, [wanted], option)[0];
}

export function findDateColumn(layout: Layout, reading: Reading): DateColumn | undefined {
  const { grid, body, names } = layout;
  const wanted = reading.options.dateColumn;
  if (wanted === "none") return undefined;
  if (wanted) {
    const column = columnNamed(names, body.width, wanted, "dateColumn");
    const dates = spelledIn(layout, column) ?? numberedIn(layout, column, true, reading);
    return withTime(layout, dates ?? refuseUnreadable(layout, column));
  }
  const dates = spelledColumn(layout) ?? inParts(layout) ?? numberedColumn(layout, reading);
  if (dates) return withTime(layout, dates);
  // To pass over dates in an unknown spelling could turn the series upside down.
  const unread = range(0, body.width).find((column) => {
    const cell = grid.cell(body.first, column);
    if (namesDates(names[column] ?? "") && /^[0-3]?\d[0-3]\d(19|20)\d\d$/.test(cell)) return true;
    return kindOf(cell) === "word" && /\d/.test(cell) && (namesDates(names[column] ?? "") || /\d+\W\d+\W\d/.test(cell));
  });
  return unread === undefined ? undefined : refuseUnreadable(layout, unread);
}

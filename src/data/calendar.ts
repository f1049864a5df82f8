export const DAY_MS = 86_400_000;

const ISO_DATE = /^\d{4}-\d\d-\d\d(T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?)?$/;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function isCalendarDay(year: number, month: number, day: number): boolean {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (month === 2 && leap ? 29 : MONTH_LENGTHS[month - 1]);
}

/** True of 2020-01-31 and 2020-01-31T09:30:00. Such dates sort as text. */
export function isIsoDate(text: string): boolean {
  return ISO_DATE.test(text) && isCalendarDay(+text.slice(0, 4), +text.slice(5, 7), +text.slice(8, 10));
}

/** 0 for a Sunday and 6 for a Saturday, from the days since 1970. */
export function weekdayOf(day: number): number {
  return (((day + 4) % 7) + 7) % 7;
}

/** Days since 1970 of an ISO date, whatever its time of day and the machine's time zone. */
export function dayNumber(date: string): number {
  return Date.parse(date.slice(0, 10)) / DAY_MS;
}

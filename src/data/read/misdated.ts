import { counted } from "../../base/wording.js";
import { DAY_MS, weekdayOf } from "../calendar.js";
import { isoStamp } from "./dates.js";
import type { Reading } from "./reading.js";
import { type Stamps, turnsIn } from "./stamps.js";

const HOUR_MS = 3_600_000;
const [SUNDAY, FRIDAY] = [0, 5];
/** With fewer dates than this, a pattern in them may be chance. */
const MIN_DATES = 10;

const dayOf = (stamp: number) => isoStamp(stamp).slice(0, 10);
const weekdayAt = (stamp: number) => weekdayOf(Math.floor(stamp / DAY_MS));
const timeOf = (stamp: number) => stamp - Math.floor(stamp / DAY_MS) * DAY_MS;

/** Whether a time may be midnight further east. Without a zone, an afternoon is more likely a market's close. */
function mayBeMidnight(time: number, offset: number, isZoned: boolean): boolean {
  if (time % (HOUR_MS / 2) !== 0) return false;
  if (offset !== 0 && time - offset === DAY_MS) return true;
  return time >= (isZoned && offset === 0 ? 13 : 21) * HOUR_MS;
}

/** The day of each stamp, in data that have one a day. Local midnight, written in UTC, falls on the day before. */
export function daysOf({ stamps, offsets, isZoned }: Stamps, { options, notes }: Reading): Float64Array {
  const isLate = (stamp: number, at: number) =>
    options.stampDay === "next"
      ? timeOf(stamp) >= DAY_MS / 3
      : mayBeMidnight(timeOf(stamp), offsets?.[at] ?? 0, isZoned);
  const late = stamps.filter(isLate);
  const sundays = late.filter((stamp) => weekdayAt(stamp) === SUNDAY).length;
  const weekEnds = late.filter((stamp) => weekdayAt(stamp) >= FRIDAY).length;
  const seemsEarly = sundays >= Math.max(2, 0.1 * late.length) && weekEnds <= 0.1 * sundays;
  const isMoved = late.length > 0 && (options.stampDay ? options.stampDay === "next" : seemsEarly);
  if (isMoved) {
    const reason = options.stampDay ? "" : " run from Sunday to Thursday, so they are midnight further east, and";
    const example = `${isoStamp(late[0])} is ${dayOf(late[0] + DAY_MS)}`;
    notes.push(`Stamps late in the day${reason} count as the next day's: ${example} (--stamp-day).`);
  } else {
    notes.push("There is one observation a day, so times are left out; the days are those written (--stamp-day).");
  }
  return stamps.map((stamp, at) => stamp - timeOf(stamp) + (isMoved && isLate(stamp, at) ? DAY_MS : 0));
}

function swapped(stamp: number): number {
  const date = new Date(stamp);
  const [month, day] = [date.getUTCMonth(), date.getUTCDate()];
  return day > 12 ? stamp : date.setUTCMonth(day - 1, month + 1);
}

/** What shows that day and month were swapped, if anything does. */
function signOfSwap(stamps: Float64Array, mended: Float64Array, groups: number[][] | undefined): string | undefined {
  const turns = (all: Float64Array) =>
    groups ? groups.reduce((sum, places) => sum + turnsIn(places.map((at) => all[at])), 0) : turnsIn(all);
  const before = turns(stamps);
  if (before > 0 && turns(mended) <= Math.floor(before / 10)) return "are in order";
  const weekendsIn = (all: Float64Array) => all.filter((stamp) => weekdayAt(stamp) % 6 === 0).length;
  const hasLateDays = stamps.some((stamp) => new Date(stamp).getUTCDate() > 12);
  if (hasLateDays) return weekendsIn(stamps) >= MIN_DATES && weekendsIn(mended) === 0 ? "have no weekends" : undefined;
  const isMonthly = mended.every((stamp) => new Date(stamp).getUTCDate() === 1);
  return isMonthly && new Set(stamps.map((stamp) => stamp - timeOf(stamp))).size > 12 ? "are monthly" : undefined;
}

/** A spreadsheet of another country swaps day and month wherever both readings exist, which is up to the 12th. */
export function unswapped(stamps: Float64Array, groups: number[][] | undefined, reading: Reading): Float64Array {
  if (stamps.length < MIN_DATES || reading.options.swappedDates === "keep") return stamps;
  const shifts = new Map<number, number>();
  const mended = stamps.map((stamp) => {
    const day = stamp - timeOf(stamp);
    if (!shifts.has(day)) shifts.set(day, swapped(day) - day);
    return stamp + (shifts.get(day) ?? 0);
  });
  const count = stamps.filter((stamp, at) => stamp !== mended[at]).length;
  const sign = count > 2 && signOfSwap(stamps, mended, groups);
  if (!sign) return stamps;
  const at = stamps.findIndex((stamp, index) => stamp !== mended[index]);
  reading.warnings.push(
    `Day and month seem swapped in ${counted(count, "date")} up to the 12th, as a spreadsheet does: the rows ${sign} ` +
      `once they are swapped back, so ${dayOf(stamps[at])} is read as ${dayOf(mended[at])} (--swapped-dates keep).`,
  );
  return mended;
}

import { InputError } from "../base/errors.js";
import { dayNumber } from "../data/calendar.js";
import { cutSeries } from "../data/cut.js";
import { frequencyOf } from "../data/frequency.js";
import type { Series } from "../data/series.js";

/** A long weekend, or a market that was shut. */
const SLACK_DAYS = 7;

/** The published period of a daily series. Other data are refused, since no published figure is about them. */
export function publishedPeriod(series: Series, from: string, to: string, otherwise: string): Series {
  const refuse = (fault: string) =>
    new InputError(`this study needs daily data from ${from} to ${to}, and ${fault}; for other data, use ${otherwise}`);
  const { dates } = series;
  if (!dates) throw refuse("these have no dates");
  const days = dates.map(dayNumber);
  const hasDateNear = (date: string, side: 1 | -1) =>
    days.some((day) => side * (day - dayNumber(date)) >= 0 && Math.abs(day - dayNumber(date)) <= SLACK_DAYS);
  if (!hasDateNear(from, 1) || !hasDateNear(to, -1)) throw refuse(`these run from ${dates[0]} to ${dates.at(-1)}`);
  const period = cutSeries(series, { from, to });
  const frequency = frequencyOf(period.dates)?.name;
  if (frequency !== "daily") throw refuse(`these are ${frequency}`);
  return period;
}

import { listedNames } from "../../base/wording.js";
import { dayNumber, weekdayOf } from "../calendar.js";
import type { Observations } from "../series.js";
import { tickOf } from "./measures.js";

const [TUESDAY, FRIDAY] = [2, 5];
const MIN_WEEKS = 8;

/** The share of these stretches of three days in which a column moves by equal steps, but for rounding. */
function straightShare(column: Float64Array, starts: number[]): number {
  const slack = 2 * Math.min(tickOf(column), 1e-3 * column[0]);
  const straight = starts.filter((at) => {
    const steps = [1, 2, 3].map((day) => column[at + day] - column[at + day - 1]);
    return steps[0] !== 0 && Math.max(...steps) - Math.min(...steps) <= slack + 0.05 * Math.abs(steps[0]);
  });
  return straight.length / starts.length;
}

/** Weekends that were filled by a line from Friday to Monday. Interest runs straight on weekdays too. */
export function screenInterpolated({ dates, columns, names }: Observations): string[] {
  if (!dates || dates[0].length > 10) return [];
  const days = dates.map(dayNumber);
  const [fridays, tuesdays] = [FRIDAY, TUESDAY].map((weekday) =>
    [...days.keys()].filter((at) => weekdayOf(days[at]) === weekday && days[at + 3] === days[at] + 3),
  );
  if (fridays.length < MIN_WEEKS) return [];
  const found = names.filter(
    (_, at) => straightShare(columns[at], fridays) > 0.5 + straightShare(columns[at], tuesdays),
  );
  if (found.length === 0) return [];
  const fault = `Weekends of ${listedNames(found, 5)}, from ${dates[fridays[0] + 1]}, lie on a line from Friday to Monday`;
  return [`${fault}, which lowers the volatility: give --weekends drop.`];
}

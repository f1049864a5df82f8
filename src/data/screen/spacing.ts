import { gapsOf } from "../frequency.js";

/** This many gaps of one kind in a row make a frequency. */
const MIN_RUN = 6;
/** The share of gaps that must be regular for the last to be called odd. */
const MIN_REGULAR = 0.9;

/** The gaps, in days, that weekends, holidays and months' lengths allow. */
const SPACINGS: { name: string; min: number; max: number; period?: number; slack?: number }[] = [
  { name: "daily", min: 1, max: 4 },
  { name: "weekly", min: 5, max: 9, period: 7, slack: 1 },
  { name: "two or three a month", min: 10, max: 18 },
  { name: "monthly", min: 25, max: 36, period: 30.44, slack: 5 },
  { name: "quarterly", min: 85, max: 98, period: 91.31, slack: 6 },
  { name: "half-yearly", min: 176, max: 190 },
  { name: "yearly", min: 358, max: 373, period: 365.25, slack: 7 },
];

const spacingOf = (gap: number) => SPACINGS.find(({ min, max }) => gap >= min && gap <= max);

/** Markets close for a week or two. A gap of over a month, and over ten usual ones, means missing data. */
function longGaps(dates: readonly string[], gaps: Int32Array, usualGap: number): string[] {
  const limit = Math.max(31, 10 * usualGap);
  const long = gaps.filter((gap) => gap > limit).sort();
  if (long.length === 0) return [];
  const longest = long[long.length - 1];
  const at = gaps.indexOf(longest);
  const found = `The dates skip ${longest} days, from ${dates[at]} to ${dates[at + 1]}`;
  const others = long.length > 1 ? `, the longest of ${long.length} gaps` : "";
  return [`${found}${others}. A gap counts as one step: see --from and --to.`];
}

function frequencyChanges(dates: readonly string[], gaps: Int32Array): string[] {
  const stretches: { name: string; first: number }[] = [];
  let run = { name: "", first: 0 };
  gaps.forEach((gap, at) => {
    // The night between two days of quotes is part of them.
    const name = gap === 0 || gaps[at - 1] === 0 ? "intraday" : (spacingOf(gap)?.name ?? "");
    if (name !== run.name) run = { name, first: at };
    if (name && at - run.first + 1 === MIN_RUN && name !== stretches.at(-1)?.name) stretches.push(run);
  });
  if (stretches.length < 2) return [];
  const [before, { name, first }] = stretches.slice(-2);
  const others = stretches.length > 2 ? `, the last of ${stretches.length - 1} changes` : "";
  const found = `The dates change from ${before.name} to ${name} on ${dates[first]}${others}`;
  return [`${found}, but every row counts as one step: give --from ${dates[first]}, or --to ${dates[first]}.`];
}

/** Some providers end weekly or monthly data with the latest quote. */
function unfinishedPeriod(dates: readonly string[], gaps: Int32Array, usualGap: number): string[] {
  const { name, period, slack: allowed = 0 } = spacingOf(usualGap) ?? {};
  if (!period || gaps.length < MIN_RUN) return [];
  const earlier = gaps.subarray(0, -1);
  // Where no holiday has moved a date in over a year, a day early is off the grid too.
  const slack = earlier.length * period > 366 && earlier.every((gap) => gap % period === 0) ? 0 : allowed;
  const isRegular = (gap: number) => Math.abs(gap - period * Math.max(1, Math.round(gap / period))) <= slack;
  if (earlier.filter(isRegular).length < MIN_REGULAR * earlier.length) return [];
  const [before, last] = dates.slice(-2);
  const gap = gaps[gaps.length - 1];
  if (isRegular(gap) && (name === "weekly" || before.slice(0, 7) !== last.slice(0, 7))) return [];
  const found = `The last row, ${last}, is off the ${name} grid of the others`;
  return [`${found}, but counts as a full step: if it is a live quote, leave it out with --to ${before}.`];
}

/** Warns where the dates are not the even steps that every model takes them for. */
export function screenSpacing(dates: readonly string[] | undefined): string[] {
  if (!dates || dates.length < 3) return [];
  const gaps = gapsOf(dates);
  const usualGap = gaps.toSorted()[(gaps.length - 1) >> 1];
  const changes = frequencyChanges(dates, gaps);
  return [...changes, ...longGaps(dates, gaps, usualGap), ...unfinishedPeriod(dates, gaps, usualGap)];
}

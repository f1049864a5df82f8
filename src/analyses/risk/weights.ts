import * as z from "zod";
import { InputError, messageOf } from "../../base/errors.js";
import { type Field, numberFromText } from "../../base/field.js";
import { counted, listedNames } from "../../base/wording.js";
import { dayNumber } from "../../data/calendar.js";
import { checkSeries } from "../../data/check.js";
import { labelOf, type Observations, type Series } from "../../data/series.js";

/** Equal shares, a weight for each column in order or by name, or a series of weights day by day. */
export type Weights = "equal" | number[] | Record<string, number> | Series;

export interface Holdings {
  /** The weights held over the return at this index; one past the last return is the next period. */
  on(day: number): number[];
  /** The first day that has weights. */
  first: number;
  notes: string[];
}

const MAX_WEIGHT = 1e50;

function isSeries(value: unknown): value is Series {
  return typeof value === "object" && value !== null && "values" in value && Array.isArray(value.values);
}

const MAX_WEIGHTS_BYTES = 50_000_000;

export function checkWeightsSize(bytes: number): void {
  if (bytes <= MAX_WEIGHTS_BYTES) return;
  throw new InputError(`the file is past the limit of ${MAX_WEIGHTS_BYTES / 1e6} MB for weights`, "weights");
}

function weightFromText(text: string): number {
  return /%\s*$/.test(text) ? numberFromText(text.replace(/%\s*$/, "")) / 100 : numberFromText(text);
}

/** Reads 0.6,0.4 or 60%,40% or ACME=0.6,BOLT=0.4. After semicolons, a comma is a decimal one. */
function weightsFromText(text: string): unknown {
  if (text.trim() === "equal") return "equal";
  const items = text.includes(";")
    ? text.split(";").map((item) => item.replace(/,(?=\d*\s*%?\s*$)/, "."))
    : text.split(",");
  // A ticker may have an equals sign of its own, as EURUSD=X has.
  const pairs = items.map((item) => /^(.+)=([^=]*)$/s.exec(item));
  if (!pairs.every((pair) => pair !== null)) return items.map(weightFromText);
  const names = pairs.map(([, name]) => name.trim());
  const twice = names.filter((name, at) => names.indexOf(name) < at);
  if (twice.length > 0) refuse(`names ${listedNames(twice)} twice`);
  return Object.fromEntries(pairs.map(([, , weight], at) => [names[at], weightFromText(weight)]));
}

export const weightsField: Field<Weights> = {
  help: "equal (the default), weights such as 0.6,0.4 or 60%,40% or A=0.6,B=0.4, or a file of them; shorts are negative",
  allowed: "equal, a comma list of numbers or of NAME=number, or a file",
  argument: "equal|X,…|FILE",
  schema: z.union([
    z.literal("equal"),
    z.array(z.number()),
    z.record(z.string(), z.number()),
    z.custom<Series>(isSeries),
  ]),
  fromText: weightsFromText,
};

function refuse(fault: string): never {
  throw new InputError(`--weights ${fault}`, "weights");
}

/** For each asset, the place of its weight. Names match exactly, or else without regard to case. */
function placesOf(assets: string[], given: string[] | undefined, count: number): number[] {
  if (!given) {
    if (count === assets.length) return assets.map((_, place) => place);
    refuse(`gives ${counted(count, "weight")} for ${counted(assets.length, "column")}: ${listedNames(assets)}`);
  }
  const folded = (name: string) => name.trim().toLowerCase();
  const places = assets.map((asset) =>
    given.includes(asset) ? given.indexOf(asset) : given.map(folded).indexOf(folded(asset)),
  );
  const unused = given.filter((_, place) => !places.includes(place));
  const twice = unused.filter((name) => assets.map(folded).includes(folded(name)));
  if (twice.length > 0) refuse(`names ${listedNames(twice)} twice`);
  if (unused.length > 0) refuse(`names ${listedNames(unused)}, but the data's columns are ${listedNames(assets)}`);
  const missing = assets.filter((_, index) => places[index] < 0);
  if (missing.length > 0) refuse(`has no weight for ${listedNames(missing)}: give 0, or pick assets with --columns`);
  return places;
}

function checkSizes(weights: number[]): void {
  if (weights.every((weight) => weight === 0)) refuse("are all zero, so there is no portfolio");
  if (weights.some((weight) => Math.abs(weight) > MAX_WEIGHT)) refuse(`must be within ±${MAX_WEIGHT}`);
}

function constant(weights: number[]): Holdings {
  checkSizes(weights);
  const sum = weights.reduce((total, weight) => total + weight);
  const note = `The weights sum to ${Number(sum.toPrecision(6))} and are not rescaled, so losses are in their units.`;
  return { on: () => weights, first: 0, notes: Math.abs(sum - 1) > 1e-4 ? [note] : [] };
}

/** Whether a date is no further past the data than their own dates have been apart. */
function isNextPeriod(date: string, dates: string[]): boolean {
  const days = dates.map(dayNumber);
  const gap = dayNumber(date) - days[days.length - 1];
  return days.some((day, at) => at > 0 && day - days[at - 1] >= gap);
}

/** For each return and the next period, the latest row of weights that is dated no later; −1 before the first. */
function rowsByDate(weightDates: string[], observations: Observations, notes: string[]): number[] {
  const { dates } = observations;
  if (!dates) refuse("has dates, but the data have none");
  // Against daily data, a time of day on a row of weights does not put it after its own date.
  const isAfter = (row: number, date: string) => weightDates[row].slice(0, date.length) > date;
  let row = -1;
  const rows = dates.map((date) => {
    while (row + 1 < weightDates.length && !isAfter(row + 1, date)) row++;
    return row;
  });
  const last = dates[dates.length - 1];
  const carried = rows.filter((own, day) => own >= 0 && !weightDates[own].startsWith(dates[day])).length;
  if (carried > 0) notes.push(`Weights are carried forward on ${counted(carried, "date")} without a row of their own.`);
  const upcoming = weightDates[row + 1];
  const next = upcoming && (row < 0 || isNextPeriod(upcoming, dates)) ? row + 1 : row;
  notes.push(`The period after ${last} holds the weights dated ${weightDates[next]}.`);
  return [...rows, next];
}

function rowsByPosition(count: number, { rows }: Observations, notes: string[]): number[] {
  const { length } = rows;
  if (count !== length && count !== length + 1) {
    const needed = `one for each of the ${length} returns, and may have one more for the next period`;
    refuse(`has ${counted(count, "row")} and no dates: it needs ${needed}`);
  }
  notes.push(
    "The weights have no dates: the first row is held over the first return, and the last over the next period.",
  );
  return Array.from({ length: length + 1 }, (_, day) => Math.min(day, count - 1));
}

function dayByDay(given: Series, observations: Observations): Holdings {
  try {
    checkSeries(given);
  } catch (error) {
    refuse(`cannot be used: ${messageOf(error)}`);
  }
  const { dates, names, values, percent = [] } = given;
  const places = placesOf(observations.names, names, values.length);
  const table = Array.from(values[0], (_, row) =>
    places.map((place) => values[place][row] / (percent[place] ? 100 : 1)),
  );
  if (table.length === 1 && !dates) return constant(table[0]);
  checkSizes(table.flat());
  const notes: string[] = [];
  const rows = dates ? rowsByDate(dates, observations, notes) : rowsByPosition(table.length, observations, notes);
  const first = rows.findIndex((row) => row >= 0);
  if (first > 0 && first < observations.rows.length)
    notes.push(`The weights start on ${labelOf(observations, first)}.`);
  return { on: (day) => table[rows[day]], first, notes };
}

export function resolveWeights(weights: Weights, observations: Observations): Holdings {
  const { names } = observations;
  if (weights === "equal") return constant(names.map(() => 1 / names.length));
  if (isSeries(weights)) return dayByDay(weights, observations);
  const values = Object.values(weights);
  const places = placesOf(names, Array.isArray(weights) ? undefined : Object.keys(weights), values.length);
  return constant(places.map((place) => values[place]));
}

/** The weights as a setting: as given, unless they are a whole series. */
export function describeWeights(weights: Weights): Exclude<Weights, Series> | "day-by-day" {
  return isSeries(weights) ? "day-by-day" : weights;
}

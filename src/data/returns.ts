import { InputError } from "../base/errors.js";
import { quote } from "../base/field.js";
import { counted, listedNames } from "../base/wording.js";
import type { PreparationOptions } from "./options.js";
import { describeRuns, equalRuns, indicesWhere, keepRows, placeOf } from "./rows.js";
import type { Observations } from "./series.js";

/** This many zero returns in a row would make the likelihood unbounded. */
const STALE_RUN = 5;
/** Returns change sign about every other day. Prices do so only at a bad value. */
const MIN_SIGN_CHANGES = 0.1;
/** A mean absolute return above this is far more likely to be in per cent than real. */
const MAX_USUAL_RETURN = 0.2;

function meanSize(column: Float64Array): number {
  return column.reduce((sum, value) => sum + Math.abs(value), 0) / column.length;
}

function changesSignOften(column: Float64Array): boolean {
  const moves = column.filter((value) => value !== 0);
  const changes = moves.subarray(1).filter((value, index) => value > 0 !== moves[index] > 0).length;
  return changes > 0 && changes >= MIN_SIGN_CHANGES * moves.length;
}

/** Tells prices from returns by their signs. A small column that keeps its sign among returns is a risk-free return. */
export function kindOfValues(columns: Float64Array[], names: string[]): "prices" | "returns" {
  const signed = columns.map(changesSignOften);
  if (!signed.includes(true)) return "prices";
  const size = Math.max(...columns.filter((_, index) => signed[index]).map(meanSize));
  const prices = names.filter((_, index) => !signed[index] && meanSize(columns[index]) > size);
  if (prices.length === 0) return "returns";
  const returns = names.filter((_, index) => signed[index]);
  const mix = `prices (${listedNames(prices, 3)}) with returns (${listedNames(returns, 3)})`;
  throw new InputError(`the data seem to mix ${mix}: pick one kind with --columns, or give --values`, "values");
}

function positivePrices(prices: Observations, { nonpositive }: PreparationOptions): Observations {
  const { columns, names, rows } = prices;
  const isFault = (index: number) => columns.some((column) => column[index] <= 0);
  const faults = indicesWhere(rows.length, isFault);
  if (faults.length === 0) return prices;
  const at = columns.findIndex((column) => column[faults[0]] <= 0);
  const first = `${quote(names[at])} is ${columns[at][faults[0]]} ${placeOf(prices, faults[0])}`;
  if (nonpositive === "drop") {
    prices.notes.push(`Dropped ${counted(faults.length, "row")} with a zero or negative price; first, ${first}.`);
    return keepRows(prices, (index) => !isFault(index));
  }
  const cure = `leave out ${counted(faults.length, "such row")} with --nonpositive drop, or give --values returns`;
  throw new InputError(`a price must be positive, but ${first}: ${cure}`, "nonpositive");
}

function fromPrices(given: Observations, options: PreparationOptions): Observations {
  given.notes.push(`Values are taken as prices, and turned into log returns${options.values ? "" : " (--values)"}.`);
  if (options.units) given.warnings.push("--units has no effect on prices.");
  const prices = positivePrices(given, options);
  if (prices.rows.length < 2) {
    throw new InputError(`a return needs 2 prices, and the data have ${prices.rows.length}`);
  }
  const logReturn = (now: number, before: number) => {
    const value = Math.log(now / before);
    return Number.isFinite(value) ? value : Math.log(now) - Math.log(before);
  };
  return {
    ...prices,
    dates: prices.dates?.slice(1),
    rows: Array.from(prices.rows).slice(1),
    columns: prices.columns.map((column) => column.subarray(1).map((price, index) => logReturn(price, column[index]))),
  };
}

function fromReturns(given: Observations, { values, units }: PreparationOptions, signs: boolean[]): Observations {
  const { names, notes, warnings } = given;
  notes.push(`Values are taken as returns${values ? "" : ", since they change sign often (--values)"}.`);
  const inPercent = names.map((_, index) => (units ? units === "percent" : signs[index]));
  const converted = names.filter((_, index) => inPercent[index]);
  const large = names.filter((_, index) => !inPercent[index] && meanSize(given.columns[index]) > MAX_USUAL_RETURN);
  if (converted.length > 0) {
    const reason = units ? "--units percent" : "their cells carry a per cent sign";
    notes.push(`Returns of ${listedNames(converted, 3)} are divided by 100 (${reason}).`);
  } else notes.push("Returns are used in the units that they have (--units percent divides them by 100).");
  if (!units && large.length > 0) {
    warnings.push(`Returns of ${listedNames(large, 3)} look like per cent, and so will results: see --units.`);
  }
  const columns = given.columns.map((column, index) => (inPercent[index] ? column.map((x) => x / 100) : column));
  return { ...given, columns };
}

/** Log returns from prices, or the returns as given. `signs` tells the columns whose cells had a per cent sign. */
export function toReturns(given: Observations, options: PreparationOptions, signs: boolean[]): Observations {
  if (options.shift) given.warnings.push("--shift has no effect on prices and returns.");
  const kind = options.values ?? kindOfValues(given.columns, given.names);
  return kind === "prices" ? fromPrices(given, options) : fromReturns(given, options, signs);
}

/** Warns of stale prices, and leaves their dates out of every column unless told to keep them. */
export function handleStale(returns: Observations, keep: boolean): Observations {
  const stale = new Uint8Array(returns.rows.length);
  for (const [index, column] of returns.columns.entries()) {
    const runs = equalRuns(column, STALE_RUN).filter(([first]) => column[first] === 0);
    if (runs.length === 0) continue;
    for (const [first, last] of runs) stale.fill(1, first, last + 1);
    const total = runs.reduce((sum, [first, last]) => sum + last - first + 1, 0);
    const fate = `${counted(total, "zero return")} ${keep ? "are kept" : "are left out"}`;
    returns.warnings.push(`${quote(returns.names[index])} stands still ${describeRuns(returns, runs)}: ${fate}.`);
  }
  if (keep || !stale.includes(1)) return returns;
  if (!stale.includes(0)) throw new InputError("some price stands still on every date: see --columns", "columns");
  return keepRows(returns, (index) => !stale[index]);
}

import { InputError } from "../base/errors.js";
import { quote } from "../base/field.js";
import { counted } from "../base/wording.js";
import type { PreparationOptions } from "./options.js";
import { describeRuns, equalRuns, indicesWhere, keepRows, placeOf } from "./rows.js";
import type { Observations } from "./series.js";

/** Three weeks of daily data. Rounding alone makes shorter runs common. */
const LONG_STANDSTILL = 15;

function positiveOnly(rates: Observations, { nonpositive, shift = 0 }: PreparationOptions): Observations {
  const [column] = rates.columns;
  const faults = indicesWhere(column.length, (index) => column[index] <= 0);
  if (faults.length === 0) return rates;
  const count = counted(faults.length, "zero or negative rate");
  const found = `${count}${shift ? " after the shift" : ""}, the first ${placeOf(rates, faults[0])}`;
  if (nonpositive === "drop" && faults.length < column.length) {
    rates.notes.push(`Dropped ${found} (--nonpositive drop).`);
    return keepRows(rates, (index) => column[index] > 0);
  }
  const needed = Number((shift - column.reduce((least, rate) => Math.min(least, rate))).toPrecision(6));
  const lift = `lift all rates with a --shift above ${needed}`;
  const cure =
    nonpositive === "drop" ? `none is positive, so ${lift}` : `leave them out with --nonpositive drop, or ${lift}`;
  throw new InputError(`${quote(rates.names[0])} has ${found}: ${cure}`, "nonpositive");
}

/** Turns one column of rates, as the user has them, into positive decimals. */
export function toRates(given: Observations, options: PreparationOptions): Observations {
  const { units = "percent", shift = 0 } = options;
  const { notes, warnings } = given;
  notes.push(
    units === "percent"
      ? "Rates are taken as per cent, so 5 means 0.05 (--units decimal if they are not)."
      : "Rates are taken as decimals, so 0.05 means 5 per cent.",
  );
  if (shift) notes.push(`Added ${shift} to every rate (--shift): estimates are those of the shifted rate.`);
  if (options.values) warnings.push("--values has no effect on rates.");
  const rates = positiveOnly({ ...given, columns: [given.columns[0].map((rate) => rate + shift)] }, options);
  const runs = equalRuns(rates.columns[0], LONG_STANDSTILL);
  if (runs.length > 0) {
    const stretches = describeRuns(rates, runs);
    warnings.push(`${quote(rates.names[0])} stands still ${stretches}: a fit there says little about its volatility.`);
  }
  return units === "percent" ? { ...rates, columns: [rates.columns[0].map((rate) => rate / 100)] } : rates;
}

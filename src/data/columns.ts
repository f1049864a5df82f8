import * as z from "zod";
import { InputError } from "../base/errors.js";
import { type Field, flagOf, quote } from "../base/field.js";
import { listedNames } from "../base/wording.js";

const unquoted = (text: string) => text.trim().replace(/^"(.*)"$/s, "$1");

export const columnsField: Field<string[]> = {
  help: "the columns to use, by name or by number",
  allowed: "a comma list of column names or numbers",
  argument: "A,B",
  schema: z.preprocess(
    (value) => (Array.isArray(value) ? value : [value]).map((item) => (Number.isInteger(item) ? String(item) : item)),
    z.array(z.string().min(1)).min(1),
  ),
  fromText: (text) => (text.match(/\s*"[^"]*"\s*(?=,|$)|[^,]+/g) ?? []).map(unquoted).filter(Boolean),
};

/** Ignores case, and the kind and number of blanks. */
export function foldName(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

/** The places in `names` of the wanted columns: by exact name, else in any case, else by number from 1. */
export function findColumns(names: readonly string[], wanted: readonly string[], option = "columns"): number[] {
  const folded = names.map(foldName);
  const places = wanted.map((name) => {
    const byNumber = /^\d+$/.test(name) && Number(name) <= names.length ? Number(name) - 1 : -1;
    const place = [names.indexOf(name), folded.indexOf(foldName(name)), byNumber].find((index) => index >= 0);
    if (place !== undefined) return place;
    throw new InputError(
      `${flagOf(option)}: there is no column ${quote(name)}; there are ${listedNames(names)}`,
      option,
    );
  });
  const repeated = places.find((place, index) => places.indexOf(place) < index);
  if (repeated !== undefined) throw new InputError(`--columns names ${quote(names[repeated])} twice`, "columns");
  return places;
}

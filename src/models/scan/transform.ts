import { InputError } from "../../base/errors.js";
import { choiceField, quote } from "../../base/field.js";
import { keepRows, placeOf } from "../../data/rows.js";
import type { Observations } from "../../data/series.js";

const TRANSFORMS = ["log", "diff", "log-diff"] as const;
export type Transform = (typeof TRANSFORMS)[number];

/** What a value is, once it is transformed. */
export const TRANSFORMED = { log: "logarithm", diff: "difference", "log-diff": "log difference" };

export const transformField = {
  ...choiceField("what to do to every chosen column first (default: nothing)", TRANSFORMS),
  ofData: true,
};

function logarithms(observations: Observations, transform: string): Observations {
  for (const [index, column] of observations.columns.entries()) {
    const at = column.findIndex((value) => value <= 0);
    if (at < 0) continue;
    throw new InputError(
      `--transform ${transform} needs positive values, and ${quote(observations.names[index])} is ${column[at]} ` +
        `${placeOf(observations, at)}: use --transform diff, or none`,
      "transform",
    );
  }
  return { ...observations, columns: observations.columns.map((column) => column.map(Math.log)) };
}

function differences(observations: Observations): Observations {
  if (observations.rows.length < 2) throw new InputError("one value has no differences", "transform");
  const columns = observations.columns.map((column) => column.map((value, t) => value - column[t - 1]));
  return keepRows({ ...observations, columns }, (index) => index > 0);
}

const TAKEN = { log: "logarithms", diff: "differences", "log-diff": "differences of logarithms" };

export function transformed(given: Observations, transform: Transform | undefined): Observations {
  if (!transform) return given;
  const logged = transform === "diff" ? given : logarithms(given, transform);
  const observations = transform === "log" ? logged : differences(logged);
  return { ...observations, notes: [...observations.notes, `Took ${TAKEN[transform]} (--transform ${transform}).`] };
}

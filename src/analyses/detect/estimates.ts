import { builtInModel } from "../../models/index.js";
import type { Estimate } from "../../models/model.js";
import type { Detection, SegmentEstimate } from "./detection.js";

export type Scalar = number | boolean | null;

/** One entry for each number: `unmixing_2_3` is row 2, column 3. */
export function flattenEstimate(estimate: Estimate): [name: string, value: Scalar][] {
  const flatten = (name: string, value: Estimate[string]): [string, Scalar][] =>
    Array.isArray(value) ? value.flatMap((item, index) => flatten(`${name}_${index + 1}`, item)) : [[name, value]];
  return Object.entries(estimate).flatMap(([name, value]) => flatten(name, value));
}

export function matricesOf(estimate: Estimate): [name: string, rows: number[][]][] {
  return Object.entries(estimate).filter(
    (entry): entry is [string, number[][]] => Array.isArray(entry[1]) && Array.isArray(entry[1][0]),
  );
}

/** "logLikelihood" as "log likelihood". */
export function headingOf(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** What a report's figures are of. */
export type About = Pick<Detection, "model" | "data">;

/** "slope on Market", if `name` is that of a slope. The response is the data's first column. */
export function slopeNamed({ model, data }: About, name: string): string | undefined {
  const regressor = model.name === "linear" && data.columns[Number(/^slopes_(\d+)$/.exec(name)?.[1])];
  return regressor ? `slope on ${regressor}` : undefined;
}

/** A number of an estimate that texts and plots follow. */
export interface Figure {
  name: string;
  value: number | null;
  standardError: number | null;
  unit?: "period" | "year";
}

/** The model's own choice of them, or else every number. */
export function figuresOf(modelName: string, segment: Pick<SegmentEstimate, "estimate" | "standardErrors">): Figure[] {
  const model = builtInModel(modelName);
  const all = flattenEstimate(segment.estimate).filter(
    (entry): entry is [string, number] => typeof entry[1] !== "boolean",
  );
  const errors = new Map(flattenEstimate(segment.standardErrors as Estimate));
  return (model?.trace ? Object.entries(model.trace(segment.estimate)) : all).map(([name, value]) => ({
    name,
    value,
    standardError: (errors.get(name) ?? null) as number | null,
    unit: model?.units?.[name],
  }));
}

/** The estimate's figures for a year, where the dates give a frequency other than that. */
export function yearlyFigures({ model, data }: About, { estimate, standardErrors }: SegmentEstimate): Figure[] {
  if (!data.frequency || data.frequency === "yearly") return [];
  return Object.entries(builtInModel(model.name)?.units ?? {})
    .filter(([, unit]) => unit === "year")
    .map(([name, unit]) => ({
      name,
      value: estimate[name] as number | null,
      standardError: (standardErrors[name] ?? null) as number | null,
      unit,
    }));
}

const PERIODS: Record<string, string> = {
  daily: "a day",
  weekly: "a week",
  monthly: "a month",
  quarterly: "a quarter",
  yearly: "a year",
};

/** "a day", for a figure whose unit is the data's period. */
export function perPeriod(unit: "period" | "year", frequency = ""): string {
  return unit === "year" ? PERIODS.yearly : (PERIODS[frequency] ?? "an observation");
}

/** Each of a model's sentences on an undetermined parameter starts with that parameter's name. */
export function isUndetermined({ undetermined = [] }: Pick<SegmentEstimate, "undetermined">, name: string): boolean {
  return undetermined.some((sentence) => sentence.startsWith(`${name} `));
}

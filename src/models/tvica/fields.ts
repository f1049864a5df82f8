import * as z from "zod";
import { type Field, numberField, numberFromText } from "../../base/field.js";
import { ladderFields } from "../../lcp/ladder.js";
import { type NigShape, nigField } from "../nig-field.js";

export const DIMENSIONS = { min: 2, max: 50, maxOnGpu: 20 };

const shapesField: Field<NigShape[]> = {
  help: "shape of the standardised NIG sources: once for all, or once for each (default 1.5,0)",
  allowed: `${nigField.allowed}, given once or once for each source`,
  argument: nigField.argument,
  repeatable: true,
  schema: z.preprocess(
    (value) => (Array.isArray(value) && typeof value[0] === "number" ? [value] : value),
    z.array(nigField.schema).min(1).max(DIMENSIONS.max),
  ),
  fromText: (text) => text.split(";").map(nigField.fromText),
};

function cellsOf(line: string): string[] {
  // Where semicolons or tabs part the cells, a comma can only be a decimal one.
  const cells = /[;\t]/.test(line)
    ? line.replaceAll(",", ".").split(/[;\t]/)
    : line.split(line.includes(",") ? /,(?=(?:[^"]*"[^"]*")*[^"]*$)/ : /\s+(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  return cells.map((cell) => cell.replaceAll('"', "").replaceAll("−", "-").trim()).filter(Boolean);
}

/** JSON, or a line for each row. Headings and row labels, as spreadsheets, R and pandas write them, are passed over. */
function matrixFromText(text: string): number[][] {
  const lines = /^\s*\[/.test(text) ? text.replace(/\s+/g, " ").split("]") : text.split(/[\r\n]+/);
  const rows = lines
    .filter((line) => !line.startsWith("#"))
    .map((line) => cellsOf(line.replaceAll("[", "").trim()).map(numberFromText))
    .filter((row) => row.length > 0);
  const isHeading = (row: number[]) => row.every(Number.isNaN);
  const isCount = (values: number[]) => values[0] <= 1 && values.every((value, index) => value === values[0] + index);
  const body = rows.slice(rows.findIndex((row) => !isHeading(row)));
  if (body.length > 2 && body[0].length === body.length - 1 && isCount(body[0])) body.shift();
  const labels = body.map((row) => row[0]);
  const labelled = body.every((row) => row.length === body.length + 1) && (isHeading(labels) || isCount(labels));
  return labelled ? body.map((row) => row.slice(1)) : body;
}

const mixingField: Field<number[][] | null> = {
  help: "the mixing matrix A in x = A z, with a row for each series (default: the identity)",
  allowed: `a square matrix of numbers with ${DIMENSIONS.min} to ${DIMENSIONS.max} rows, one on each line`,
  argument: "FILE",
  inFile: true,
  schema: z
    .array(z.array(z.number()))
    .min(DIMENSIONS.min)
    .max(DIMENSIONS.max)
    .refine((rows) => rows.every((row) => row.length === rows.length))
    .nullable(),
  fromText: matrixFromText,
};

export const tvicaFields = {
  dimension: numberField("number of series (default 10)", {
    whole: true,
    atLeast: DIMENSIONS.min,
    atMost: DIMENSIONS.max,
  }),
  nig: shapesField,
  mixing: mixingField,
  margin: numberField("older observations that each test adds to its window (default 25, or 2.5 for each series)", {
    whole: true,
    atLeast: 1,
    atMost: 5000,
  }),
  ...ladderFields,
};

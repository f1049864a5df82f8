import * as z from "zod";
import { type Field, numberFromText } from "../base/field.js";

/** α and β of a standardised NIG distribution. */
export type NigShape = [alpha: number, beta: number];

const NIG_ALPHA = { min: 0.01, max: 1e6 };

export const nigField: Field<NigShape> = {
  help: "shape of standardised NIG innovations; they are normal without it",
  allowed: `alpha,beta with alpha from ${NIG_ALPHA.min} to ${NIG_ALPHA.max} and |beta| below alpha`,
  argument: "ALPHA,BETA",
  schema: z
    .tuple([z.number().min(NIG_ALPHA.min).max(NIG_ALPHA.max), z.number()])
    .refine(([alpha, beta]) => Math.abs(beta) < alpha),
  fromText: (text) => text.split(",").map(numberFromText),
};

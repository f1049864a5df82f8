import * as z from "zod";
import { type Field, numberFromText } from "../options/field.js";

/** α and β of a standardised NIG distribution. */
export type NigShape = [alpha: number, beta: number];

export const NIG_ALPHA = { least: 0.01, most: 1e6 };

export const nigField: Field<NigShape> = {
  help: "shape of standardised NIG innovations; they are normal without it",
  allowed: `alpha,beta with alpha from ${NIG_ALPHA.least} to ${NIG_ALPHA.most} and |beta| below alpha`,
  argument: "ALPHA,BETA",
  schema: z
    .tuple([z.number().min(NIG_ALPHA.least).max(NIG_ALPHA.most), z.number()])
    .refine(([alpha, beta]) => Math.abs(beta) < alpha),
  fromText: (text) => text.split(",").map(numberFromText),
};

import * as z from "zod";
import { ENDINGS } from "../../lcp/decision.js";
import { RULE_NAMES, tableSchema } from "../../lcp/table.js";

const estimateValue = z.union([z.number(), z.boolean(), z.null(), z.array(z.number()), z.array(z.array(z.number()))]);

const resultSchema = z.looseObject({
  date: z.string().describe("The newest observation's date, or its row number when the data have no dates."),
  statistics: z.array(z.number()).describe("T_1, T_2, …: all that history allows, or when rolling, up to a rejection."),
  accepted: z.int().nonnegative().describe("The index k of the chosen window."),
  endedBy: z.enum(ENDINGS).describe("What ended the search."),
  length: z.int().positive().describe("The chosen window's length, m_k."),
  since: z.string().describe("The date of the chosen window's oldest observation."),
  estimate: z.record(z.string(), estimateValue).describe("The fit on the chosen window."),
});

export const detectionSchema = z.looseObject({
  format: z.literal("critval-detection"),
  version: z.literal(1),
  programVersion: z.string(),
  model: tableSchema.shape.model,
  lengths: tableSchema.shape.lengths,
  rule: z.enum(RULE_NAMES),
  r: z.number().optional(),
  rho: z.number().optional(),
  level: z.number().optional(),
  falseAlarm: z.number(),
  criticalValues: z.array(z.number()),
  standardErrors: z.array(z.number()),
  simulation: z.looseObject({ replications: z.int(), seed: z.string(), engine: z.string() }),
  data: z.looseObject({
    columns: z.array(z.string()),
    observations: z.int(),
    from: z.string(),
    to: z.string(),
    options: z.record(z.string(), z.unknown()).describe("The data options that were given."),
  }),
  rolling: z.boolean(),
  results: z.array(resultSchema).min(1),
  notes: z.array(z.string()).describe("Choices made in reading and preparing the data."),
  warnings: z.array(z.string()),
});

export type Detection = z.infer<typeof detectionSchema>;
export type DetectionResult = z.infer<typeof resultSchema>;

import * as z from "zod";
import { ENDINGS } from "../../lcp/decision.js";
import { fittedOnSchema, NULL_KINDS, RULE_NAMES, tableSchema } from "../../lcp/table.js";
import type { Estimates } from "../../models/index.js";

const estimateValue = z.union([z.number(), z.boolean(), z.null(), z.array(z.number()), z.array(z.array(z.number()))]);

const errorValue = z.union([z.number(), z.null(), z.array(z.number().nullable())]);
const column = z.string().optional().describe("With --each: the column that this is of.");
const pValue = z.number().nullable();

const windowShape = {
  date: z.string().describe("The newest observation's date, or its row number when the data have no dates."),
  statistics: z.array(z.number()).describe("T_1, T_2, …: all that history allows, or when rolling, up to a rejection."),
  accepted: z.int().nonnegative().describe("The index k of the chosen window."),
  endedBy: z.enum(ENDINGS).describe("What ended the search."),
  length: z.int().positive().describe("The chosen window's length, m_k."),
  since: z.string().describe("The date of the chosen window's oldest observation."),
  estimate: z.record(z.string(), estimateValue).describe("The fit on the chosen window."),
};

const segmentSchema = z.object({
  estimate: windowShape.estimate,
  standardErrors: z.record(z.string(), errorValue).describe("Of the estimate's parameters; robust to heavy tails."),
  undetermined: z.array(z.string()).optional().describe("A sentence for each parameter whose value means little."),
});

const datesSchema = z.object({
  date: z.string().describe("The first observation after the change."),
  from: z.string().describe("The earliest date of its 95% interval."),
  to: z.string(),
});

const changeSchema = z.looseObject({
  ...datesSchema.shape,
  pValue: pValue.optional().describe("Of the step that rejected, allowing for all the others. At one date only."),
  before: segmentSchema.optional().describe("The fit on the part of the dating window before it. At one date only."),
  after: segmentSchema.optional().describe("The fit on all since. At one date only."),
  clearer: datesSchema.optional().describe("An older change that longer windows show more clearly. At one date only."),
});

const resultSchema = z.looseObject({
  ...segmentSchema.shape,
  ...windowShape,
  pValues: z.array(pValue).describe("Of each step by itself. Null when rolling, and with an older table."),
  pValue: pValue.describe("Over all the steps that history allows."),
  change: changeSchema.nullable().describe("Null when no step rejects."),
  falseAlarm: z.number().optional().describe("Of the steps that history allows. At one date only."),
  tooClose: z.array(z.int()).optional().describe("Deciding steps within two standard errors of their critical value."),
  column,
});

const regimeSchema = z.looseObject({
  from: z.string(),
  to: z.string(),
  length: z.int().positive(),
  ...segmentSchema.shape,
  change: changeSchema.nullable().describe("The change that began the regime; null for the oldest."),
  column,
});

const valuesShape = {
  model: tableSchema.shape.model,
  null: z.looseObject({ kind: z.enum(NULL_KINDS) }),
  fittedOn: fittedOnSchema.optional(),
  falseAlarm: z.number(),
  criticalValues: z.array(z.number()),
  standardErrors: z.array(z.number()),
};

const calibrationSchema = z.looseObject({
  from: z.string().describe("The oldest date that these values were applied at."),
  ...valuesShape,
  warnings: z.array(z.string()),
  column,
});

export const detectionSchema = z.looseObject({
  format: z.literal("critval-detection"),
  version: z.literal(1),
  programVersion: z.string(),
  ...valuesShape,
  lengths: tableSchema.shape.lengths,
  rule: z.enum(RULE_NAMES),
  r: z.number().optional(),
  rho: z.number().optional(),
  level: z.number().optional(),
  calibrations: z
    .array(calibrationSchema)
    .optional()
    .describe("Where several tables applied. The values above are the newest, or with --each the first column's."),
  simulation: z.looseObject({ replications: z.int(), seed: z.string(), engine: z.string() }),
  data: z.looseObject({
    columns: z.array(z.string()),
    observations: z.int(),
    from: z.string(),
    to: z.string(),
    frequency: z.string().optional(),
    options: z.record(z.string(), z.unknown()).describe("The data options that were given."),
  }),
  rolling: z.boolean(),
  results: z.array(resultSchema).min(1),
  regimes: z.array(regimeSchema).optional().describe("With --regimes, oldest first."),
  expectedFalseChanges: z.number().optional().describe("With --regimes: among the changes that were found."),
  notes: z.array(z.string()).describe("Choices made in reading and preparing the data."),
  warnings: z.array(z.string()),
});

/** A built-in model's own estimate where `Name` is known. Any other entry can be read too. */
type Typed<Name> = [Name] extends [keyof Estimates] ? { estimate: Estimates[Name] } : unknown;

export type ChosenWindow = z.infer<z.ZodObject<typeof windowShape>>;
export type SegmentEstimate = z.infer<typeof segmentSchema>;
export type Change = z.infer<typeof changeSchema>;
export type Calibration = z.infer<typeof calibrationSchema>;
export type Regime<Name = string> = z.infer<typeof regimeSchema> & Typed<Name>;
export type DetectionResult<Name = string> = z.infer<typeof resultSchema> & Typed<Name>;
export type Detection<Name = string> = ([Name] extends [keyof Estimates]
  ? { results: DetectionResult<Name>[]; regimes?: Regime<Name>[] }
  : unknown) &
  z.infer<typeof detectionSchema>;

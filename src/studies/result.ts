import * as z from "zod";

const value = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const studySchema = z.looseObject({
  format: z.literal("critval-study"),
  version: z.literal(1),
  programVersion: z.string(),
  study: z.string(),
  source: z.string().describe("The publication whose experiment is rerun."),
  settings: z.looseObject({ quick: z.boolean(), seed: z.string() }),
  context: z.array(z.string()).describe("What was run: sizes, dates and stand-ins."),
  tables: z.array(
    z.looseObject({
      name: z.string(),
      heading: z.string().optional(),
      columns: z.array(z.string()),
      rows: z.array(z.array(value)).describe("In full precision, with shares as fractions. Null: no such figure."),
      notes: z.array(z.string()),
    }),
  ),
  warnings: z.array(z.string()),
});

export type StudyResult = z.infer<typeof studySchema>;

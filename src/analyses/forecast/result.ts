import * as z from "zod";
import { detectionSchema } from "../detect/detection.js";
import { BAND_KINDS } from "./past-errors.js";

const bandSchema = z.looseObject({
  coverage: z.number(),
  lower: z.number(),
  upper: z.number(),
  kind: z.enum(BAND_KINDS).describe("Whether the band is scaled by past errors, or is the fitted law's."),
  modelLower: z.number().describe("The fitted law's own band, whatever the kind."),
  modelUpper: z.number(),
  multiplier: z.number().optional().describe("A past band is the mean ± so many SDs."),
  pastErrors: z.int().optional().describe("The number of errors that a past band rests on."),
});

const rateForecastSchema = z.looseObject({
  horizon: z.int().positive().describe("Observations ahead."),
  mean: z
    .number()
    .describe(
      "Like every value here: for cir a decimal rate, less any shift; for linear in the units of the transformed series.",
    ),
  median: z.number(),
  sd: z.number(),
  bands: z.array(bandSchema),
});

const excessSchema = z.looseObject({
  difference: z.number().describe("This method's mean, less the adaptive fit's."),
  standardError: z.number().describe("Newey and West's."),
});

const backtestSchema = z.looseObject({
  method: z.string().describe('"adaptive", "window N" or "no change".'),
  horizon: z.int().positive(),
  days: z.int().positive().describe("The number of dates forecast from."),
  from: z.string(),
  to: z.string(),
  meanAbsoluteError: z.number().describe("Of the mean forecast, at the horizon."),
  meanAbsolutePathError: z.number().describe("The same over all horizons from 1 to this one."),
  meanLogScore: z.number().describe("The log density of the outcome, in the units of the mean. Higher is better."),
  medianLogScore: z.number(),
  bands: z.array(
    z.looseObject({
      coverage: z.number(),
      covered: z.number().describe("The share of outcomes within the band."),
      meanWidth: z.number(),
      pastDays: z
        .int()
        .describe("The dates on which the band was scaled by past errors. On the rest it was the model's."),
      modelCovered: z.number().describe("The share within the fitted law's own band."),
      modelMeanWidth: z.number(),
    }),
  ),
  againstAdaptive: z.looseObject({ absoluteError: excessSchema, logScore: excessSchema }).optional(),
});

export const forecastSchema = detectionSchema
  .omit({ rolling: true, results: true, regimes: true, expectedFalseChanges: true })
  .extend({
    format: z.literal("critval-forecast"),
    settings: z.looseObject({
      horizon: z.array(z.int()),
      coverage: z.array(z.number()),
      bands: z.enum(BAND_KINDS),
      backtest: z.boolean(),
      windows: z.array(z.int()).optional(),
      every: z.int().optional(),
    }),
    rate: z.number().describe("The value that the forecasts start from."),
    shift: z.number().describe("What was added to the rates, as a decimal. The estimate is that of the shifted rate."),
    window: detectionSchema.shape.results.element.describe("The homogeneous window and the fit on it, as from detect."),
    forecasts: z.array(rateForecastSchema).min(1),
    backtests: z.array(backtestSchema).optional(),
  });

export type ForecastResult = z.infer<typeof forecastSchema>;
export type RateForecast = z.infer<typeof rateForecastSchema>;
export type ForecastBacktest = z.infer<typeof backtestSchema>;

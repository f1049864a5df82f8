import { InputError } from "../../base/errors.js";
import type { Observations } from "../../data/series.js";
import { VERSION } from "../../generated/version.js";
import type { CirSettings } from "../../models/cir/index.js";
import type { Hypothesis } from "../../models/model.js";
import { historyNeeded } from "../detect/look-back.js";
import { recordOf } from "../detect/record.js";
import { observationsUpTo } from "../detect/request.js";
import { resultAtLastDate } from "../detect/result.js";
import { gatherWarnings } from "../detect/rolling.js";
import { Tables } from "../detect/table-for.js";
import { originsOf, runBacktest, summarise } from "./backtest.js";
import { bandOf, type CirParameters, cirForecaster } from "./laws.js";
import { type ForecastRequest, resolveForecastOptions } from "./options.js";
import type { ForecastResult, RateForecast } from "./result.js";
import type { Origin } from "./score.js";

/** A forecast with what its plots show: the data, and the back-test date by date. */
export interface ForecastWithData {
  result: ForecastResult;
  observations: Observations;
  origins?: Origin[];
}

/** A fit without mean reversion earns a warning once it moves the mean by this factor. */
const NOTABLE_DRIFT = 1.1;

/** The forecast at any horizon, from the fit that a result holds. */
export function forecastAt(
  { window, model, rate, shift }: Pick<ForecastResult, "window" | "model" | "rate" | "shift">,
  horizon: number,
  coverages: number[],
): RateForecast {
  const law = cirForecaster(window.estimate as CirParameters, rate + shift, (model as CirSettings).dt)(horizon);
  const bands = coverages.map((coverage) => {
    const { lower, upper } = bandOf(law, coverage);
    return { coverage, lower: lower - shift, upper: upper - shift };
  });
  return { horizon, mean: law.mean - shift, median: law.quantile(0.5) - shift, sd: law.sd, bands };
}

function allFinite(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value !== "object" || value === null || Object.values(value).every(allFinite);
}

function refuseOverflow(entries: { horizon: number }[], which: string): void {
  const failed = entries.find((entry) => !allFinite(entry));
  if (!failed) return;
  const fault = `${which} has a < 0, and grows beyond any number by horizon ${failed.horizon}`;
  throw new InputError(`${fault}: choose a shorter --horizon`, "horizon");
}

function warningsOn({
  window,
  rate,
  shift,
  forecasts,
}: Pick<ForecastResult, "window" | "rate" | "shift" | "forecasts">) {
  const { a, b } = window.estimate as CirParameters;
  const { horizon, mean } = forecasts[forecasts.length - 1];
  const growth = (mean + shift) / (rate + shift);
  const warnings: string[] = [];
  if (a < 0 && growth > NOTABLE_DRIFT) {
    warnings.push(`The fit has no mean reversion (a = ${a.toPrecision(3)}), so its forecast rises without bound.`);
  } else if (b === 0 && growth < 1 / NOTABLE_DRIFT) {
    warnings.push(
      `The fit has b = 0, so its forecast falls toward ${shift ? "minus the shift" : "zero"} and stays there.`,
    );
  }
  if (horizon > window.length) {
    warnings.push(
      `Horizon ${horizon} is longer than the window of ${window.length} over which the parameters held still.`,
    );
  }
  return warnings;
}

function checkModel({ model, table }: ForecastRequest): void {
  if (table && table.model.name !== "cir") {
    throw new InputError(`the table is for the ${table.model.name} model, and forecasts need one for cir`, "table");
  }
  if (model.name !== "cir") throw new InputError(`forecasts are of the cir model, not of ${model.name}`, "model");
}

export async function forecast(request: ForecastRequest): Promise<ForecastWithData> {
  const plan = resolveForecastOptions(request);
  const { horizons, coverages, backtest, windows, every } = plan;
  checkModel(request);
  const observations = observationsUpTo(request);
  if (backtest) originsOf(observations.rows.length, 0, plan);
  const { calibrated, notes, warnings } = await Tables.use(request, observations, async (tables) => {
    const firstOrigin = (hypothesis: Hypothesis) =>
      originsOf(observations.rows.length, historyNeeded(hypothesis)[1], plan)[0];
    const schedule = backtest ? await tables.atEarlierDates(firstOrigin) : [await tables.atLastDate()];
    if (schedule.length > 1) throw new InputError("a back-test takes one table", "null");
    return { calibrated: schedule[0], notes: tables.notes, warnings: tables.warnings };
  });
  const { test } = calibrated;
  const last = observations.rows.length - 1;
  const found = resultAtLastDate(calibrated, observations);
  const shift = (request.shift ?? 0) / (request.units === "decimal" ? 1 : 100);
  const start = { rate: observations.columns[0][last] - shift, shift, window: found.result };
  const forecasts = horizons.map((horizon) => forecastAt({ ...start, model: test.settings }, horizon, coverages));
  refuseOverflow(forecasts, "the fit");
  const origins = backtest ? await runBacktest(test, observations, plan, request) : undefined;
  const backtests = origins && summarise(origins, plan);
  refuseOverflow(backtests ?? [], "a fit of the back-test");
  const result: ForecastResult = {
    format: "critval-forecast",
    version: 1,
    programVersion: VERSION,
    ...recordOf(calibrated, observations, request),
    settings: { horizon: horizons, coverage: coverages, backtest, ...(backtest && { windows, every }) },
    ...start,
    forecasts,
    ...(backtests && { backtests }),
    notes,
    warnings: [
      ...warnings,
      ...found.warnings,
      ...warningsOn({ ...start, forecasts }),
      ...gatherWarnings(origins ?? []),
    ],
  };
  return { result, observations, origins };
}

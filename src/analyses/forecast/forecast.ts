import { InputError } from "../../base/errors.js";
import { readTable } from "../../calibration/table/read.js";
import type { Observations } from "../../data/series.js";
import { VERSION } from "../../generated/version.js";
import type { CirSettings } from "../../models/cir/index.js";
import { readModel } from "../../models/index.js";
import { lookBackAtEach } from "../detect/look-back.js";
import { prepareTest, recordOf } from "../detect/prepare-test.js";
import { gatherWarnings } from "../detect/rolling.js";
import { originsOf, runBacktest, summarise } from "./backtest.js";
import { bandOf, type CirParameters, cirForecaster } from "./laws.js";
import { type ForecastOptions, resolveForecastOptions } from "./options.js";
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

function checkModel(options: ForecastOptions): void {
  const { name } =
    options.table === undefined ? readModel(options, "cir").model : readTable(options.table, "the table").model;
  if (name === "cir") return;
  if (options.table === undefined) throw new InputError(`forecasts are of the cir model, not of ${name}`, "model");
  throw new InputError(`the table is for the ${name} model, and forecasts need one for cir`, "table");
}

export async function forecastWithData(options: ForecastOptions): Promise<ForecastWithData> {
  const plan = resolveForecastOptions(options);
  const { horizons, coverages, backtest, windows, every } = plan;
  checkModel(options);
  const prepared = await prepareTest({ ...options, model: options.model ?? "cir" }, backtest, ({ rows }) => {
    if (backtest) originsOf(rows.length, 0, plan);
  });
  const { settings, criticalValues, observations } = prepared;
  const test = { settings, criticalValues };
  const last = observations.rows.length - 1;
  const [found] = lookBackAtEach(test, observations, [last], true);
  const shift = (options.shift ?? 0) / (options.units === "decimal" ? 1 : 100);
  const start = { rate: observations.columns[0][last] - shift, shift, window: found.result };
  const forecasts = horizons.map((horizon) => forecastAt({ ...start, model: settings }, horizon, coverages));
  refuseOverflow(forecasts, "the fit");
  const origins = backtest ? await runBacktest(test, observations, plan, options) : undefined;
  const backtests = origins && summarise(origins, plan);
  refuseOverflow(backtests ?? [], "a fit of the back-test");
  const result: ForecastResult = {
    format: "critval-forecast",
    version: 1,
    programVersion: VERSION,
    ...recordOf(prepared, options),
    settings: { horizon: horizons, coverage: coverages, backtest, ...(backtest && { windows, every }) },
    ...start,
    forecasts,
    ...(backtests && { backtests }),
    notes: prepared.notes,
    warnings: [
      ...prepared.warnings,
      ...found.warnings,
      ...warningsOn({ ...start, forecasts }),
      ...gatherWarnings(origins ?? []),
    ],
  };
  return { result, observations, origins };
}

export async function forecast(options: ForecastOptions): Promise<ForecastResult> {
  return (await forecastWithData(options)).result;
}

import { InputError } from "../../base/errors.js";
import { choiceField, listField, numberField, pickFields, switchField, type ValuesOf } from "../../base/field.js";
import { atField, type TestRequest } from "../detect/request.js";
import { BAND_KINDS } from "./past-errors.js";

const DEFAULTS = { horizon: [1, 5, 10, 20], coverage: [0.8, 0.95], windows: [250, 500, 750] };

export const forecastFields = {
  at: { ...atField, help: "the date to forecast from (default: the last)" },
  horizon: listField(
    numberField(`observations ahead (default: ${DEFAULTS.horizon})`, { whole: true, atLeast: 1, atMost: 1_000_000 }),
    1000,
  ),
  coverage: listField(
    numberField(`probability of each band (default: ${DEFAULTS.coverage})`, { above: 0, atMost: 0.9999 }),
    10,
  ),
  bands: choiceField(
    "scale the bands by past errors where history allows, or take the fitted law's (default: past)",
    BAND_KINDS,
  ),
  backtest: switchField("also forecast from earlier dates, against moving windows and no change"),
  windows: listField(
    numberField(`back-test: moving windows (default: ${DEFAULTS.windows})`, { whole: true, atLeast: 10 }),
    8,
  ),
  every: numberField("back-test: forecast from every Nth date (default: 1)", { whole: true, atLeast: 1 }),
};

function rising(values: number[]): number[] {
  return [...new Set(values)].sort((one, other) => one - other);
}

export type ForecastRequest = TestRequest & ValuesOf<typeof forecastFields>;

export function resolveForecastOptions(request: ForecastRequest) {
  const given = pickFields(forecastFields, request);
  const { horizon, coverage, windows, bands = "past", backtest = false, every = 1 } = { ...DEFAULTS, ...given };
  const stray = backtest ? undefined : (["windows", "every"] as const).find((key) => key in given);
  if (stray) throw new InputError(`--${stray} is for a back-test: add --backtest`, stray);
  return {
    horizons: rising(horizon),
    coverages: rising(coverage),
    bands,
    backtest,
    windows: backtest ? rising(windows) : [],
    every,
  };
}

export type ForecastSettings = ReturnType<typeof resolveForecastOptions>;

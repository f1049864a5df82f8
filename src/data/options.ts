import { choiceField, numberField, type ValuesOf } from "../base/field.js";
import { columnsField } from "./columns.js";
import { rangeFields } from "./cut.js";

export const preparationFields = {
  columns: columnsField,
  ...rangeFields,
  values: choiceField("what the columns hold; returns are log returns (default: told from headings and numbers)", [
    "prices",
    "returns",
    "simple",
    "gross",
    "cumulative",
  ]),
  units: choiceField("units of the numbers (default: percent for rates, decimal for returns)", [
    "percent",
    "decimal",
    "bp",
  ]),
  nonpositive: choiceField("what to do with zero or negative rates and prices (default: error)", [
    "error",
    "drop",
    "absolute",
  ]),
  weekends: choiceField("weekend rows of daily data (default: drop from prices, returns and rates if nothing trades)", [
    "drop",
    "keep",
  ]),
  shift: numberField("add this to every rate, in the file's own units"),
};

export type PreparationOptions = ValuesOf<typeof preparationFields>;

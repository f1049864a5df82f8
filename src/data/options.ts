import { choiceField, numberField, type ValuesOf } from "../base/field.js";
import { columnsField } from "./columns.js";
import { rangeFields } from "./cut.js";

export const preparationFields = {
  columns: columnsField,
  ...rangeFields,
  values: choiceField("what the columns hold (default: told from the numbers)", ["prices", "returns"]),
  units: choiceField("units of the numbers (default: percent for rates, decimal for returns)", ["percent", "decimal"]),
  nonpositive: choiceField("what to do with zero or negative rates and prices (default: error)", ["error", "drop"]),
  shift: numberField("add this to every rate, in the file's own units"),
};

export type PreparationOptions = ValuesOf<typeof preparationFields>;

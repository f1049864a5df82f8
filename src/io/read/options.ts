import { columnsField } from "../../data/columns.js";
import { rangeFields } from "../../data/cut.js";
import type { ValuesOf } from "../../options/field.js";

export const readingFields = { columns: columnsField, ...rangeFields };

export type ReadOptions = ValuesOf<typeof readingFields>;

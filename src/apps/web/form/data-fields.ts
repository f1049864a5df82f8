import { switchField } from "../../../base/field.js";
import { preparationFields } from "../../../data/options.js";
import { readingFields } from "../../../data/read/options.js";
import { fieldsWhere } from "./texts.js";

export const formatFields = fieldsWhere(readingFields, (key) => !(key in preparationFields));

export const dataFields = { ...preparationFields, ...readingFields, each: switchField("one result for each column") };

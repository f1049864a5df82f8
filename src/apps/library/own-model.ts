import { InputError } from "../../base/errors.js";
import { checkFields, quote } from "../../base/field.js";
import { readTable } from "../../calibration/table/read.js";
import { isRecord } from "../../models/custom/definition.js";
import { modelOfModule, modelOfObject } from "../../models/custom/load.js";
import { readSet, refuseBuiltInSettings, refuseUnnamedModule, sharedFields } from "../../models/custom/settings.js";
import { MODELS } from "../../models/index.js";
import type { Model } from "../../models/model.js";
import { modelAndTable } from "./door.js";

/** The user's own model, if the `model` option is a module's URL or an object with code in it. */
export async function ownModelOf(option: unknown): Promise<Model | undefined> {
  if (option instanceof URL) return modelOfModule(option);
  const hasCode = isRecord(option) && ["simulate", "fit", "logLikelihood", "sums"].some((key) => key in option);
  return hasCode ? modelOfObject(option) : undefined;
}

/** As `modelAndTable`, for any model. */
export async function anyModelAndTable(options: { model?: unknown; table?: object; set?: unknown }) {
  const model = await ownModelOf(options.model);
  const { set = {} } = options;
  const table = options.table === undefined ? undefined : readTable(options.table, "the table");
  if (!model) {
    if (table && options.model === undefined) refuseUnnamedModule(table.model);
    if (options.set === undefined) return modelAndTable(options);
    throw new InputError("set is for a model of one's own; a built-in model's settings stand beside its name", "set");
  }
  if (!isRecord(set)) throw new InputError(`set must be an object of settings, not ${quote(set)}`, "set");
  refuseBuiltInSettings(model, MODELS, options);
  const given = { ...readSet(model, set), ...checkFields(sharedFields, options) };
  return { table, model, given, ...threadsOf(model) };
}

/** Functions cannot be sent to a worker. */
export function threadsOf(model: Model | undefined): { threads?: number } {
  return model?.own && !model.own.url ? { threads: 1 } : {};
}

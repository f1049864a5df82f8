import { InputError } from "../base/errors.js";
import { checkFields, flagOf, quote } from "../base/field.js";
import type { CirEstimate } from "./cir/estimate.js";
import { type CirOptions, cir } from "./cir/index.js";
import { type LinearEstimate, type LinearOptions, linear } from "./linear/index.js";
import type { GivenSettings, Model, ModelChoice } from "./model.js";
import type { IcaFit } from "./tvica/ica.js";
import { type TvicaOptions, tvica } from "./tvica/index.js";
import { type VolatilityOptions, volatility } from "./volatility/index.js";
import type { VolatilityEstimate } from "./volatility/look-back.js";

export const MODELS: Model[] = [tvica, cir, volatility, linear];

/** A model's name with any of its settings. */
export type ModelOptions = TvicaOptions | CirOptions | VolatilityOptions | LinearOptions;

/** What each built-in model estimates. */
export interface Estimates {
  tvica: IcaFit;
  cir: CirEstimate;
  volatility: VolatilityEstimate;
  linear: LinearEstimate;
}

export function builtInModel(name: unknown): Model | undefined {
  return MODELS.find((known) => known.name === name);
}

export function modelNamed(name: unknown): Model {
  const model = builtInModel(name);
  if (model) return model;
  const names = MODELS.map((known) => known.name).join(", ");
  throw new InputError(`the model must be one of ${names}, or a module of one's own, not ${quote(name)}`, "model");
}

/** Refuses a setting that only other models have. */
export function refuseForeignSettings(model: Model, options: object): void {
  for (const [key, value] of Object.entries(options)) {
    const owners = MODELS.filter(({ fields }) => Object.hasOwn(fields, key)).map(({ name }) => name);
    if (value === undefined || owners.length === 0 || owners.includes(model.name)) continue;
    const allowed = Object.keys(model.fields).map(flagOf).join(", ");
    throw new InputError(`${flagOf(key)} is for ${owners.join(" and ")}; ${model.name} takes ${allowed}`, key);
  }
}

function settingsGiven(model: Model, options: object): GivenSettings {
  refuseForeignSettings(model, options);
  return checkFields(model.fields, options);
}

/** Reads the `model` option, a name or an object. Settings may also stand beside it, in `options`. */
export function readModel(options: { model?: unknown }, fallback?: string): ModelChoice {
  const option = options.model ?? fallback;
  const { name = fallback, ...inside } = typeof option === "object" ? (option as GivenSettings) : { name: option };
  const model = modelNamed(name);
  const given = { ...settingsGiven(model, options), ...settingsGiven(model, inside) };
  const unknown = Object.keys(inside).find((key) => inside[key] !== undefined && !(key in given));
  if (unknown === undefined) return { model, given };
  const allowed = Object.keys(model.fields).join(", ");
  throw new InputError(`${model.name} has no setting ${quote(unknown)}: it takes ${allowed}`, "model");
}

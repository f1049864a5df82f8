import * as z from "zod";
import { InputError } from "../../base/errors.js";
import {
  checkFields,
  type Field,
  type Fields,
  flagOf,
  numberField,
  numberFromText,
  parseField,
  quote,
  textField,
} from "../../base/field.js";
import { ladderFields } from "../../lcp/ladder.js";
import type { GivenSettings, Model } from "../model.js";
import { transformField } from "../scan/transform.js";
import type { OwnSettings, SettingValue } from "./definition.js";

/** The user's own settings stand beside these. */
export type CustomSettings = {
  name: string;
  lengths: number[];
  /** Of the module's text; for a bare object, of its functions' text, after "object-". */
  sourceHash: string;
  /** Of a trial's figures, which also change with whatever the module imports. */
  drawsHash: string;
} & GivenSettings;

/** The options that every model of one's own has. */
export const sharedFields = { transform: transformField, ...ladderFields };

const hashFields = { sourceHash: textField("", "HASH"), drawsHash: textField("", "HASH") };

function fieldLike(value: SettingValue): Field {
  if (typeof value === "number") return numberField("");
  if (typeof value === "string") return { help: "", allowed: "text", schema: z.string(), fromText: (text) => text };
  if (typeof value === "boolean") {
    const fromText = (text: string) => (["true", "false"].includes(text) ? text === "true" : text);
    return { help: "", allowed: "true or false", schema: z.boolean(), fromText };
  }
  const fromText = (text: string) => (text === "" ? [] : text.split(",").map(numberFromText));
  return { help: "", allowed: "a comma list of numbers", schema: z.array(z.number()), fromText };
}

export function fieldsFor(defaults: OwnSettings): Fields {
  const own = Object.entries(defaults).map(([key, value]) => [key, fieldLike(value)]);
  return { ...Object.fromEntries(own), ...sharedFields, ...hashFields };
}

export function isOwnSetting(key: string): boolean {
  return key !== "name" && !Object.hasOwn(sharedFields, key) && !Object.hasOwn(hashFields, key);
}

/** What a table's `model` says of the null. It needs no code. */
export function describeCustom(settings: GivenSettings): string {
  const brief = (value: unknown) => (typeof value === "number" ? Number(value.toPrecision(4)) : quote(value));
  const named = Object.entries(settings).filter(([key]) => isOwnSetting(key) || key === "transform");
  return named.map(([key, value]) => `${key} = ${brief(value)}`).join(", ") || "no settings";
}

/** The checked values of `--set`, or of the library's `set`. With `typed`, they are still text. */
export function readSet(model: Model, set: object, { typed = false } = {}): GivenSettings {
  const known = Object.keys(model.fields).filter(isOwnSetting);
  const entries = Object.entries(set).map(([key, value]) => {
    if (!known.includes(key)) {
      throw new InputError(`${model.name} has no setting ${quote(key)}: it has ${known.join(", ") || "none"}`, "set");
    }
    try {
      return [
        key,
        typed ? parseField(key, model.fields[key], value) : checkFields(model.fields, { [key]: value })[key],
      ];
    } catch (error) {
      throw new InputError((error as Error).message.replace(flagOf(key), `--set ${key}`), "set");
    }
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function refuseBuiltInSettings(model: Model, builtIn: Model[], options: object): void {
  for (const [key, value] of Object.entries(options)) {
    const owner = builtIn.find(({ fields }) => Object.hasOwn(fields, key));
    if (value === undefined || !owner || Object.hasOwn(sharedFields, key)) continue;
    const own = Object.hasOwn(model.fields, key) ? key : "NAME";
    throw new InputError(
      `${flagOf(key)} is for ${owner.name}; give ${model.name} its settings as --set ${own}=VALUE`,
      key,
    );
  }
}

/** Whether these settings, from a table or a store, are those of a user's model. */
export function isCustom(settings: GivenSettings): boolean {
  return "sourceHash" in settings;
}

export function refuseUnnamedModule(settings: GivenSettings): void {
  if (!isCustom(settings)) return;
  const cause = `${quote(settings.name)} is a model of one's own, and reading a table never loads code`;
  throw new InputError(`${cause}: name its module, as --model PATH does for verify`, "model");
}

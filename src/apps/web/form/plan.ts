import { choiceField, type Fields, type ValuesOf } from "../../../base/field.js";
import { longRunFields } from "../../../calibration/long-run.js";
import { DEFAULT_SEED, simulationFields } from "../../../calibration/simulation.js";
import { engineFields } from "../../../engines/options.js";
import { DEFAULT_LEVEL, type Rule, resolveRules, ruleFields } from "../../../lcp/rules.js";
import type { Table } from "../../../lcp/table.js";
import type { GivenSettings, Model, Settings } from "../../../models/model.js";
import { countsColumns } from "./null-settings.js";
import { attempt, type Fault, fieldsWhere, readTexts, type Texts, textsOf, withoutBlanks } from "./texts.js";

export const runFields = {
  replications: simulationFields.replications,
  precision: { ...longRunFields.precision, help: "go on until every relative standard error is under this" },
  seed: simulationFields.seed,
  engine: engineFields.engine,
  threads: engineFields.threads,
};

/** Where the null comes from, unless it is as the form has it. "table" is the pool of the table in hand. */
export const NULL_SOURCE = { source: choiceField("", ["fit", "resample", "table"]) };
export type NullSource = ValuesOf<typeof NULL_SOURCE>["source"];

/** Those of a model's settings that the source of its null leaves to the user. */
export function openFields({ fields, resampling }: Model, source: NullSource): Fields {
  if (!source) return fields;
  const isOfLaw = (key: string) => source === "resample" && resampling?.lawSettings.includes(key);
  return fieldsWhere(fields, (key) => source !== "table" && !countsColumns(key) && !isOfLaw(key));
}

/** A calibration as the form has it. A part that has a fault is absent. */
export interface Plan {
  source: NullSource;
  given: GivenSettings;
  settings?: Settings;
  rules?: Rule[];
  run: ValuesOf<typeof runFields>;
  faults: Fault[];
}

export function calibrationFields(model: Model): Fields {
  return { ...model.fields, ...ruleFields, ...runFields };
}

export function ruleNameOf(model: Model, texts: Texts): string {
  return texts.rule || (texts.level && !texts.r && !texts.rho ? "level" : model.defaults.rule.rule);
}

/** The inputs of the other kind of rule keep their text, but have no say. */
function readRules(model: Model, texts: Texts, faults: Fault[]): Rule[] | undefined {
  const rule = ruleNameOf(model, texts);
  const { r, rho, level } = texts;
  const before = faults.length;
  const options = readTexts(ruleFields, rule === "level" ? { rule, level } : { rule, r, rho }, faults);
  return faults.length > before ? undefined : attempt(faults, () => resolveRules(options, model.defaults.rule));
}

export function planOf(model: Model, texts: Texts): Plan {
  const faults: Fault[] = [];
  const { source } = readTexts(NULL_SOURCE, texts, faults);
  const given = readTexts(openFields(model, source), texts, faults);
  const settings = faults.length > 0 ? undefined : attempt(faults, () => model.resolve(given));
  const rules = readRules(model, texts, faults);
  return { source, given, settings, rules, run: readTexts(runFields, texts, faults), faults };
}

/** What each blank input stands for. */
export function placeholdersOf(model: Model, settings = model.resolve({}), source?: NullSource): Texts {
  const { lengths } = model.ladder(settings);
  const steps = lengths.length - 1;
  const growth = Number(((lengths[steps] / lengths[0]) ** (1 / steps)).toFixed(2));
  const { rule, replications } = model.defaults;
  const defaults = { m0: lengths[0], growth, steps, ...settings, ...rule, level: DEFAULT_LEVEL, replications };
  const usual = textsOf(calibrationFields(model), { ...defaults, seed: DEFAULT_SEED, engine: "auto" });
  const ofData = source ? [...(model.resampling?.lawSettings ?? []), "dt", "margin"] : [];
  const fromData = Object.fromEntries(ofData.map((key) => [key, "from the data"]));
  return { ...usual, response: "none", transform: "none", ...fromData };
}

/** The texts that give these settings. Those that the model would take anyway are left blank. */
function settingTexts(model: Model, settings: GivenSettings): Texts {
  const resolved = (texts: Texts) => JSON.stringify(planOf(model, texts).settings);
  let texts = textsOf(model.fields, settings);
  const whole = resolved(texts);
  for (const key of Object.keys(texts)) {
    const fewer = { ...texts, [key]: "" };
    if (whole && resolved(fewer) === whole) texts = fewer;
  }
  return texts;
}

export function isResampled(table: Table | undefined): boolean {
  return table?.null?.kind === "resample";
}

/** The form that would make a table again. */
export function textsOfTable(model: Model, table: Table): Texts {
  const { model: settings, tables, simulation } = table;
  const [{ rule }] = tables;
  const all = (key: "r" | "rho" | "level") => [...new Set(tables.flatMap((table) => table[key] ?? []))].join(",");
  return withoutBlanks({
    ...(isResampled(table) ? { source: "table" } : settingTexts(model, settings)),
    rule,
    r: all("r"),
    rho: all("rho"),
    level: all("level"),
    replications: String(simulation.replications),
    seed: simulation.seed,
  });
}

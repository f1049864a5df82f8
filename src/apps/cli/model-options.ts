import type { Command } from "commander";
import type { Field } from "../../base/field.js";
import { simulationFields } from "../../calibration/simulation.js";
import { engineFields } from "../../engines/options.js";
import { ruleFields } from "../../lcp/rules.js";
import { MODELS, modelNamed, refuseForeignSettings } from "../../models/index.js";
import type { Model, ModelChoice } from "../../models/model.js";
import { addFields, type RawOptions, readFields } from "./fields.js";

export const MODEL_ARGUMENT_HELP = [
  ...MODELS.map(({ name, summary }) => `${name}: ${summary}`),
  "./model.mjs: a module of one's own",
].join("\n");

/** One flag serves every model that has a setting of its name. */
function sharedField(key: string, owners: Model[]): Field {
  const fields = owners.map((model) => model.fields[key]);
  const alike = fields.every((field) => field.help === fields[0].help);
  const help = alike ? fields[0].help : owners.map(({ name }, index) => `${name}: ${fields[index].help}`).join("\n");
  return { ...fields[0], help, repeatable: fields.some((field) => field.repeatable) };
}

export function addModelOptions(command: Command, models: Model[] = MODELS): Command {
  for (const key of new Set(models.flatMap((model) => Object.keys(model.fields)))) {
    const owners = models.filter((model) => key in model.fields);
    addFields(command, `Settings of ${owners.map(({ name }) => name).join(", ")}`, { [key]: sharedField(key, owners) });
  }
  return command;
}

export function readModelOptions(name: string, raw: RawOptions): ModelChoice {
  const model = modelNamed(name);
  refuseForeignSettings(model, raw);
  return { model, given: readFields(raw, model.fields) };
}

/** The options of a calibration, other than the model's. */
export function addCalibrationOptions(command: Command): Command {
  addFields(command, "Rule", ruleFields);
  addFields(command, "Simulation", simulationFields);
  return addFields(command, "Engine", engineFields);
}

export function readCalibrationOptions(raw: RawOptions) {
  return readFields(raw, { ...ruleFields, ...simulationFields, ...engineFields });
}

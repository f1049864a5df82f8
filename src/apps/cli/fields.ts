import { existsSync, readFileSync } from "node:fs";
import { type Command, Option } from "commander";
import { InputError, messageOf } from "../../base/errors.js";
import { type Field, type Fields, flagOf, parseField, type ValuesOf } from "../../base/field.js";
import { decodeText } from "../../data/read/decode.js";

/** What commander hands an action: text for options with an argument, and true for switches. */
export type RawOptions = Record<string, unknown>;

/** Declares a flag for each field, under one heading in the help. */
export function addFields(command: Command, heading: string, fields: Fields): Command {
  for (const [key, field] of Object.entries(fields)) {
    // Declaring the positive flag first keeps commander from setting a default.
    if (field.negated) command.addOption(new Option(flagOf(key)).hideHelp());
    const flag = field.negated ? flagOf(`no-${key}`) : flagOf(key);
    const option = new Option(`${flag}${field.argument ? ` <${field.argument}>` : ""}`, field.help);
    const joiner = field.repeatable ? ";" : field.argument?.endsWith(",…") && ",";
    if (joiner) option.argParser((text, before?: string) => (before ? before + joiner + text : text));
    command.addOption(option.helpGroup(`${heading}:`));
  }
  return command;
}

function textOf(key: string, field: Field, argument: string): string {
  if (!field.inFile) return argument;
  // Rows of numbers, parted by semicolons, may stand in for the file.
  if (/^[-+.,\de ]+(;[-+.,\de ]+)+$/i.test(argument) && !existsSync(argument)) return argument.replaceAll(";", "\n");
  try {
    return decodeText(readFileSync(argument), { options: {}, notes: [], warnings: [] });
  } catch (error) {
    throw new InputError(`${flagOf(key)} cannot read ${argument}: ${messageOf(error)}`, key);
  }
}

/** The checked values of those flags in `fields` that were given. */
export function readFields<Set extends Fields>(raw: RawOptions, fields: Set): ValuesOf<Set> {
  const values = Object.entries(fields)
    .filter(([key]) => raw[key] !== undefined)
    .map(([key, field]) => [key, parseField(key, field, textOf(key, field, String(raw[key])))]);
  return Object.fromEntries(values) as ValuesOf<Set>;
}

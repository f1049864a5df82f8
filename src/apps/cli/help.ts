// Help is made from the options as they are declared, so that it lists whatever a command takes.
import { type Command, CommanderError, type Help, type Option } from "commander";
import { MODELS } from "../../models/index.js";
import type { Model } from "../../models/model.js";
import { wrapText } from "../../output/report/cells.js";
import { EXAMPLES } from "./examples.js";

/** The command's first options and the named model's are always described, and others while they fit in these. */
const SCREEN_LINES = 42;
const TERM_WIDTH = 21;
const MAX_WIDTH = 120;

interface Entry {
  term: string;
  text: string;
}

interface Group {
  heading: string;
  entries: Entry[];
}

/** Whether the command line asks for help on everything. */
export const wantsAllHelp = () => process.argv.includes("--help-all");

function entryLines({ term, text }: Entry, width: number): string[] {
  const indent = " ".repeat(TERM_WIDTH + 4);
  const lines = text.split("\n").flatMap((line) => wrapText(line, width - indent.length));
  const beside = term.length <= TERM_WIDTH ? lines.shift() : "";
  return [`  ${term.padEnd(TERM_WIDTH)}  ${beside}`.trimEnd(), ...lines.map((line) => indent + line)];
}

/** The models whose settings an option is listed under. */
function ownersOf({ helpGroupHeading = "" }: Option): Model[] {
  const names = /^Settings of (.*):$/.exec(helpGroupHeading)?.[1].split(", ") ?? [];
  return MODELS.filter(({ name }) => names.includes(name));
}

function groupsOf(options: Option[], help: Help): Group[] {
  const headingOf = ({ helpGroupHeading = "Options:" }: Option) => helpGroupHeading;
  return [...new Set(options.map(headingOf))].map((heading) => ({
    heading,
    entries: options
      .filter((option) => headingOf(option) === heading)
      .map((option) => ({ term: option.flags, text: help.optionDescription(option) })),
  }));
}

function settingsOf(model: Model, options: Option[]): Group {
  const entries = options
    .filter((option) => ownersOf(option).includes(model))
    .map((option) => ({ term: option.flags, text: model.fields[option.attributeName()]?.help ?? option.description }));
  return { heading: `Settings of ${model.name}:`, entries };
}

/** What comes before the options. Of an argument that lists the models, only the named one's line is kept. */
function opening(command: Command, help: Help, width: number, model: Model | undefined) {
  const examples = EXAMPLES[`${command.name()} ${model?.name}`] ?? EXAMPLES[command.name()] ?? [];
  const summary = command.description().replace(/^./, (letter) => letter.toUpperCase());
  const entries = command.registeredArguments.map((argument) => ({
    term: argument.name(),
    text: model && argument.name() === "model" ? `${model.name}: ${model.summary}` : argument.description,
  }));
  const commands = command.commands.map((each) => ({ term: each.name(), text: each.description() }));
  return [
    ["Examples:", ...examples.map((example) => `  critval ${example}`)],
    [`Usage: ${help.commandUsage(command)}`, ...wrapText(`${summary}.`, width)],
    [...entries, ...commands].flatMap((entry) => entryLines(entry, width)),
  ];
}

function formatHelp(command: Command, help: Help): string {
  const width = Math.min(Math.max(help.helpWidth ?? 80, 60), MAX_WIDTH);
  const options = command.options.filter(({ hidden }) => !hidden);
  const models = MODELS.filter((model) => options.some((option) => ownersOf(option).includes(model)));
  const named = wantsAllHelp() ? undefined : models.find(({ name }) => process.argv.slice(2).includes(name));
  const shown = wantsAllHelp() || models.length === 1 ? models : models.filter((model) => model === named);
  const general = groupsOf(
    options.filter((option) => ownersOf(option).length === 0),
    help,
  );
  const settings = shown.map((model) => settingsOf(model, options));
  const groups = named ? [...settings, ...general] : [...general, ...settings];
  const path = command.parent ? `critval ${command.name()}` : "critval";
  const hints = [
    ...(shown.length < models.length && !named ? [`${path} MODEL --help adds a model's settings.`] : []),
    ...(command.parent || wantsAllHelp() ? [] : ["critval COMMAND --help explains a command."]),
  ];

  function linesWith(described: Group[]): string[] {
    const others = groups.filter((group) => !described.includes(group));
    const flagsOf = ({ heading, entries }: Group) =>
      wrapText(`${heading} ${entries.map(({ term }) => term.split(" ")[0]).join(" ")}`, width - 4).map(
        (line, at) => (at === 0 ? "  " : "    ") + line,
      );
    const blocks = [
      ...opening(command, help, width, named),
      ...described.map(({ heading, entries }) => [heading, ...entries.flatMap((entry) => entryLines(entry, width))]),
      others.length > 0 ? [`More options, which ${path} --help-all describes:`, ...others.flatMap(flagsOf)] : [],
      hints,
    ];
    return blocks.flatMap((lines) => (lines.length > 0 ? [...lines, ""] : []));
  }

  const described = groups.slice(0, named ? 2 : 1);
  for (const group of groups.slice(described.length)) {
    if (wantsAllHelp() || linesWith([...described, group]).length <= SCREEN_LINES) described.push(group);
  }
  return linesWith(described).join("\n");
}

/** Call before the commands are added, which inherit it. */
export function configureHelp(program: Command): Command {
  return program
    .configureHelp({ formatHelp })
    .option("--help-all", "describe every option of a command, or of them all")
    .on("option:help-all", () => {
      const named = process.argv.slice(2).flatMap((word) => program.commands.filter((each) => each.name() === word));
      for (const [at, command] of (named.length > 0 ? [named[0]] : [program, ...program.commands]).entries()) {
        if (at > 0) process.stdout.write("\n");
        command.outputHelp();
      }
      throw new CommanderError(0, "commander.helpDisplayed", "");
    });
}

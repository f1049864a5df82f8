import { accessSync, constants, fstatSync, type Stats, statSync } from "node:fs";
import { dirname, extname, resolve, sep } from "node:path";
import { type Command, Option } from "commander";
import { InputError, messageOf } from "../../base/errors.js";
import { causeOf, writeFileAtomically } from "../../base/platform/atomic-file.js";
import type { Chart } from "../../output/plot/chart.js";
import { jsonText } from "../../output/report/json.js";
import type { Report, ReportFormat } from "../../output/report/report.js";
import { shellWord } from "../../output/report/shell.js";
import type { RawOptions } from "./fields.js";
import { clearProgress, openSession } from "./session.js";

type Format = ReportFormat | "json" | "svg";

const EXTENSIONS: Record<"out" | "plot", Record<string, Format>> = {
  out: { ".json": "json", ".csv": "csv", ".md": "md", ".tex": "tex", ".txt": "text" },
  plot: { ".svg": "svg" },
};

/** A fitted null can take pages to spell out. The terminal then gets the command as it was typed. */
const MAX_BRIEF_COMMAND = 160;

interface Target {
  option: "out" | "plot";
  path: string;
  format: Format;
}

/** What a command has to show. The thunks are called only if their output is asked for. */
export interface Result {
  json: unknown;
  report(): Report | Promise<Report>;
  chart?(): Chart | Promise<Chart>;
}

export function addOutputOptions(command: Command, { plot = false }: { plot?: boolean } = {}): Command {
  const options = [
    new Option("--json", "print JSON in place of text"),
    new Option("--out <FILE>", "also write a .json, .csv, .md, .tex or .txt file; may be repeated").argParser(
      (path, before?: string[]) => [...(before ?? []), path],
    ),
    ...(plot ? [new Option("--plot <FILE.svg>", "draw the result")] : []),
    new Option("--quiet", "no progress or notes; warnings and errors still show"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Output:"));
  return command;
}

function statOf(file: string | number): Stats | undefined {
  try {
    return typeof file === "number" ? fstatSync(file) : statSync(file);
  } catch {
    return undefined;
  }
}

function sameFile(one: string, other: string | number): boolean {
  const [a, b] = [statOf(one), statOf(other)];
  if (a && b && a.ino !== 0) return a.dev === b.dev && a.ino === b.ino;
  return typeof other === "string" && resolve(one) === resolve(other);
}

function isStandardOutput(path: string): boolean {
  return path === "-" || path === "/dev/stdout" || sameFile(path, 1);
}

/** A pipe or device has no extension to go by, and gets JSON, or SVG for a plot. */
function formatOf(option: Target["option"], path: string): Format {
  const known = EXTENSIONS[option];
  const format = known[extname(path).toLowerCase()];
  if (format) return format;
  const existing = statOf(path);
  if (existing?.isDirectory()) throw new InputError(`--${option} ${path} is a folder: give a file's name`, option);
  if (isStandardOutput(path) || (existing && !existing.isFile())) return Object.values(known)[0];
  const endings = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(Object.keys(known));
  throw new InputError(`--${option} must name a file that ends in ${endings}, not ${JSON.stringify(path)}`, option);
}

function targetsOf(raw: RawOptions): Target[] {
  return (["out", "plot"] as const).flatMap((option) =>
    [...new Set([raw[option] ?? []].flat().map(String))].map((path) => ({
      option,
      path,
      format: formatOf(option, path),
    })),
  );
}

export function checkWritable({ option, path }: { option: string; path: string }, inputPaths: string[]): void {
  const refuse = (reason: string) => new InputError(`--${option} ${path} ${reason}`, option);
  const existing = statOf(path);
  if (existing?.isDirectory()) throw refuse("is a folder: give a file's name");
  const isStream = existing !== undefined && !existing.isFile();
  if (!isStream && inputPaths.some((input) => sameFile(path, input === "-" ? 0 : input))) {
    throw refuse("would overwrite an input of this command: choose another name");
  }
  const folder = dirname(path);
  if (!statOf(folder)?.isDirectory()) throw refuse(`cannot be written: there is no folder ${folder}`);
  try {
    if (statSync(path, { throwIfNoEntry: false })) accessSync(path, constants.W_OK);
    if (!isStream) accessSync(folder, constants.W_OK | constants.X_OK);
  } catch (error) {
    throw refuse(`cannot be written: ${causeOf(error)}`);
  }
}

/** Whether the file's folder is not there yet, and will be once `newFolder` and its parents are made. */
function awaitsFolder(path: string, newFolder: string | undefined): boolean {
  const folder = resolve(dirname(path));
  return newFolder !== undefined && !statOf(folder) && (resolve(newFolder) + sep).startsWith(folder + sep);
}

/** The same for a file that a command writes beside its result, which must not take an output's place. */
export function checkExtraOutput(option: string, path: string, inputPaths: string[], raw: RawOptions): void {
  checkWritable({ option, path }, inputPaths);
  const clash = targetsOf(raw).find((target) => resolve(target.path) === resolve(path));
  if (clash) throw new InputError(`--${option} and --${clash.option} both name ${path}`, option);
}

/**
 * Refuses outputs that could not be written, or would destroy an input. Call it before any long work.
 * `newFolder` is one that the command makes first.
 */
export function checkOutputs(raw: RawOptions, inputPaths: (string | undefined)[] = [], newFolder?: string): void {
  const inputs = inputPaths.filter((path) => path !== undefined);
  for (const target of targetsOf(raw)) {
    if (!isStandardOutput(target.path) && !awaitsFolder(target.path, newFolder)) checkWritable(target, inputs);
  }
}

/** The command as typed, less the options that only say where its output goes. */
export function typedCommand(): string {
  const words = process.argv
    .slice(2)
    .filter((word, at, all) => !/^--(out|plot|json|quiet|debug)(=|$)/.test(word) && !/^--(out|plot)$/.test(all[at - 1]))
    .map(shellWord);
  return ["critval", ...words].join(" ");
}

async function render(result: Result, format: Format): Promise<string> {
  if (format === "json") return jsonText(result.json);
  if (format === "svg") {
    if (!result.chart) throw new InputError("--plot has nothing to draw for this result", "plot");
    const [{ renderChart }, chart] = await Promise.all([import("../../output/plot/index.js"), result.chart()]);
    return renderChart({ ...chart, command: chart.command ?? typedCommand() });
  }
  const [{ renderReport }, report] = await Promise.all([import("../../output/report/index.js"), result.report()]);
  const brief = report.briefCommand ?? report.command;
  const briefCommand = brief && brief.length <= MAX_BRIEF_COMMAND ? brief : typedCommand();
  return renderReport({ ...report, command: report.command ?? typedCommand(), briefCommand }, format);
}

/**
 * Writes the files that were asked for, and prints the result. A file that fails stops no other. If no JSON file
 * holds the result then, it is printed as JSON, so that a long run is not lost.
 */
export async function emitResult(raw: RawOptions, result: Result): Promise<void> {
  clearProgress();
  const targets = targetsOf(raw);
  const printed = targets.filter(({ path }) => isStandardOutput(path));
  const written: Target[] = [];
  const failures: unknown[] = [];
  for (const target of targets.filter((other) => !printed.includes(other))) {
    try {
      await writeFileAtomically(target.path, await render(result, target.format));
      written.push(target);
    } catch (error) {
      failures.push(error);
    }
  }
  const isJson = ({ format }: Target) => format === "json";
  const unsaved = failures.length > 0 && !written.some(isJson);
  const formats = new Set(printed.map(({ format }) => format));
  if (raw.json || unsaved) formats.add("json");
  if (formats.size === 0) formats.add("text");
  for (const format of formats) process.stdout.write(await render(result, format));
  if (written.length > 0) openSession(raw).note(`wrote ${written.map(({ path }) => path).join(", ")}`);
  if (failures.length === 0) return;
  const message = failures.map(messageOf).join("; ") + (unsaved ? ". The result is on standard output, as JSON" : "");
  throw failures.every((error) => error instanceof InputError)
    ? new InputError(message)
    : new Error(message, { cause: failures[0] });
}

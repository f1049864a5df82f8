import { accessSync, constants, statSync } from "node:fs";
import { dirname, extname, resolve, sep } from "node:path";
import { type Command, Option } from "commander";
import { InputError, messageOf } from "../../base/errors.js";
import { type Contents, causeOf } from "../../base/platform/atomic-file.js";
import type { Chart } from "../../output/plot/chart.js";
import { jsonPieces } from "../../output/report/json.js";
import type { Report, ReportFormat } from "../../output/report/report.js";
import { shellWord } from "../../output/report/shell.js";
import type { RawOptions } from "./fields.js";
import { isStandardOutput, sameFile, statOf } from "./same-file.js";
import { interrupted, openSession } from "./session.js";
import { printOutput, writeOutput } from "./write.js";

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
  /** Further files, such as that of --components. */
  extras?: { path: string; contents(): Contents | Promise<Contents> }[];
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

async function render(result: Result, format: Format): Promise<Contents> {
  if (format === "json") return jsonPieces(result.json);
  if (format === "svg") {
    if (!result.chart) throw new InputError("--plot has nothing to draw for this result", "plot");
    const [{ renderChart }, chart] = await Promise.all([import("../../output/plot/index.js"), result.chart()]);
    return renderChart({ ...chart, command: chart.command ?? typedCommand() });
  }
  const [{ reportPieces }, report] = await Promise.all([import("../../output/report/index.js"), result.report()]);
  const brief = report.briefCommand ?? report.command;
  const briefCommand = brief && brief.length <= MAX_BRIEF_COMMAND ? brief : typedCommand();
  return reportPieces({ ...report, command: report.command ?? typedCommand(), briefCommand }, format);
}

/**
 * Writes the files that were asked for, and prints the result. A file that fails stops no other. If no JSON file
 * holds the result then, it is printed as JSON, so that a long run is not lost.
 */
export async function emitResult(raw: RawOptions, result: Result): Promise<void> {
  const targets = targetsOf(raw);
  const printed = targets.filter(({ path }) => isStandardOutput(path));
  const files = targets
    .filter((target) => !printed.includes(target))
    .map(({ path, format }) => ({ path, contents: () => render(result, format) }));
  const written: string[] = [];
  const failures: unknown[] = [];
  for (const { path, contents } of [...files, ...(result.extras ?? [])]) {
    try {
      await writeOutput(path, await contents());
      written.push(path);
    } catch (error) {
      interrupted.throwIfAborted();
      failures.push(error);
    }
  }
  const unsaved =
    failures.length > 0 && !targets.some(({ path, format }) => format === "json" && written.includes(path));
  const formats = new Set(printed.map(({ format }) => format));
  if (raw.json || unsaved) formats.add("json");
  if (formats.size === 0) formats.add("text");
  for (const format of formats) await printOutput(await render(result, format));
  if (written.length > 0) openSession(raw).note(`wrote ${written.join(", ")}`);
  if (failures.length === 0) return;
  const message = failures.map(messageOf).join("; ") + (unsaved ? ". The result is on standard output, as JSON" : "");
  throw failures.every((error) => error instanceof InputError)
    ? new InputError(message)
    : new Error(message, { cause: failures[0] });
}

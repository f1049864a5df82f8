import { checkFields, flagOf } from "../../../base/field.js";
import { ruleFields, ruleOf } from "../../../lcp/rules.js";
import type { Table } from "../../../lcp/table.js";
import { shellWord } from "../../../output/report/shell.js";
import type { Question } from "../worker/analyst.js";

export function tableFileName({ model }: Table): string {
  return `${model.name}-table.json`;
}

/** The options that pick one rule from a table's grid. */
export function pickOptions(table: Table, picked: number): Record<string, unknown> {
  return table.tables.length > 1 ? checkFields(ruleFields, ruleOf(table.tables[picked] ?? table.tables[0])) : {};
}

export function isSameQuestion(one: Question | undefined, other: Question | undefined): boolean {
  if (!one || !other) return false;
  const sameOptions = JSON.stringify(one.options) === JSON.stringify(other.options);
  return (
    sameOptions && one.series === other.series && one.table === other.table && one.weightsFile === other.weightsFile
  );
}

function listItem(item: unknown): string {
  return String(item).includes(",") ? `"${item}"` : String(item);
}

function flagsOf(values: Record<string, unknown>): string[] {
  return Object.entries(values).flatMap(([key, value]) =>
    value === true
      ? flagOf(key)
      : [flagOf(key), shellWord(Array.isArray(value) ? value.map(listItem).join(",") : String(value))],
  );
}

/** The same question on the command line, once its table has been downloaded. */
export function commandOf(
  { command, table, weightsFile, reading, preparation, options }: Omit<Question, "commandLine">,
  files: File[],
): string {
  const model = command === "detect" && table ? [table.model.name] : [];
  const paths = files.map(({ name }) => shellWord(name.startsWith("-") ? `./${name}` : name));
  const flags = flagsOf({
    ...(table && { table: tableFileName(table) }),
    ...reading,
    ...preparation,
    ...options,
    ...(weightsFile && { weights: weightsFile.name }),
  });
  return ["critval", command, ...model, ...paths, ...flags].join(" ");
}

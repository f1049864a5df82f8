import { shellWord } from "../../io/report/shell.js";
import { ruleOf } from "../../lcp/rules.js";
import type { Table } from "../../lcp/table.js";
import { flagOf } from "../../options/field.js";
import type { Texts } from "../form/texts.js";
import type { Question } from "../worker/analyst.js";

export function tableFileName({ model }: Table): string {
  return `${model.name}-table.json`;
}

/** The options that pick one rule from a table's grid. */
export function pickOptions(table: Table, picked: number): Record<string, unknown> {
  return table.tables.length > 1 ? ruleOf(table.tables[picked] ?? table.tables[0]) : {};
}

export function isSameQuestion(one: Question | undefined, other: Question | undefined): boolean {
  if (!one || !other) return false;
  const sameOptions = JSON.stringify(one.options) === JSON.stringify(other.options);
  return sameOptions && one.series === other.series && one.table === other.table;
}

function flagsOf(values: Record<string, unknown>): string[] {
  return Object.entries(values).flatMap(([key, value]) =>
    value === true ? flagOf(key) : [flagOf(key), shellWord(String(value))],
  );
}

/** The same question on the command line, once its table has been downloaded. */
export function commandOf(
  { command, table, options }: Omit<Question, "commandLine">,
  files: File[],
  dataTexts: Texts,
): string {
  const model = command === "detect" && table ? [table.model.name] : [];
  const paths = files.map(({ name }) => shellWord(name.startsWith("-") ? `./${name}` : name));
  const typed = Object.entries(dataTexts).filter(([, text]) => text.trim());
  const flags = flagsOf({ ...(table && { table: tableFileName(table) }), ...Object.fromEntries(typed), ...options });
  return ["critval", command, ...model, ...paths, ...flags].join(" ");
}

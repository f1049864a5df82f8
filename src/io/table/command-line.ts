import type { RuleTable, Table } from "../../lcp/table.js";
import { flagOf } from "../../options/field.js";
import { shellWord } from "../report/shell.js";

function flag(key: string, value: unknown): string {
  const text = String(value);
  return `${shellWord(flagOf(key))}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`;
}

function settingFlags([key, value]: [string, unknown]): string[] {
  if (key === "name" || value === null || value === undefined) return [];
  return Array.isArray(value) && Array.isArray(value[0]) ? value.map((row) => flag(key, row)) : [flag(key, value)];
}

/** The flags that ask for a grid of rules again. */
export function ruleFlags(tables: RuleTable[]): string[] {
  const lossRule = tables.find(({ rule }) => rule !== "level")?.rule;
  const lists = (["r", "rho", "level"] as const).flatMap((key) => {
    const values = [...new Set(tables.flatMap((table) => table[key] ?? []))];
    return values.length > 0 ? [flag(key, values)] : [];
  });
  return lossRule ? [flag("rule", lossRule), ...lists] : lists;
}

/** A shell command that makes the table again. */
export function commandLineOf({ model, simulation, tables }: Table): string {
  return [
    `critval calibrate ${shellWord(model.name)}`,
    ...Object.entries(model).flatMap(settingFlags),
    ...ruleFlags(tables),
    flag("replications", simulation.replications),
    flag("seed", simulation.seed),
    flag("engine", simulation.engine),
  ].join(" ");
}

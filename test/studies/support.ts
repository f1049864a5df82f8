import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { studySchema } from "../../src/studies/result.js";
import { runJson, scratchFolder } from "../support/cli.js";

/** Runs a study from the command line. `rows(name)` gives a table's rows as objects. */
export async function study(...args) {
  const folder = join(scratchFolder(), "new", "plots");
  const result = studySchema.parse(await runJson(["study", ...args, "--engine=cpu", "--plots", folder]));
  const plots = readdirSync(folder).sort();
  for (const plot of plots) expect(readFileSync(join(folder, plot), "utf8")).not.toMatch(/NaN|undefined/);
  const rows = (name): Record<string, never>[] => {
    const { columns, rows } = result.tables.find((table) => table.name === name);
    return rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at] as never])));
  };
  return { result, plots, rows };
}

export function weekdaysBetween(from, to) {
  const days = [];
  for (const day = new Date(from); day <= new Date(to); day.setUTCDate(day.getUTCDate() + 1)) {
    if (day.getUTCDay() % 6 !== 0) days.push(day.toISOString().slice(0, 10));
  }
  return days;
}

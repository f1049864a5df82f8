import { type RuleTable, type Table, tableSchema } from "../../lcp/table.js";
import { type JsonFormat, readVersionedJson } from "../versioned-json.js";

function ruleFault(table: RuleTable, lengths: number[]): string | undefined {
  const needed = table.rule === "level" ? (["level"] as const) : (["r", "rho"] as const);
  const lacking = needed.find((key) => table[key] === undefined);
  if (lacking) return `${lacking} is missing, and the ${table.rule} rule needs it`;
  const steps = lengths.length - 1;
  if (table.steps.length !== steps) return `steps has ${table.steps.length} entries, and lengths calls for ${steps}`;
  const at = table.steps.findIndex(({ step, length }, index) => step !== index + 1 || length !== lengths[index + 1]);
  return at < 0 ? undefined : `steps[${at}] must be step ${at + 1}, of length ${lengths[at + 1]}`;
}

function tableFault({ lengths, tables }: Table): string | undefined {
  if (lengths.some((length, k) => k > 0 && length < lengths[k - 1])) return "its lengths fall";
  const faults = tables.map((table) => ruleFault(table, lengths));
  const at = faults.findIndex((fault) => fault !== undefined);
  return at < 0 ? undefined : `tables[${at}].${faults[at]}`;
}

export const TABLE_FORMAT: JsonFormat<Table> = {
  format: "critval-table",
  version: 1,
  noun: "a critval table",
  schema: tableSchema,
  fault: tableFault,
};

export function readTable(source: Uint8Array | string | object, name = "the input"): Table {
  return readVersionedJson(source, TABLE_FORMAT, name, "table");
}

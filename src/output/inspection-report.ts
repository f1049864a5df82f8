import { counted, listedNames } from "../base/wording.js";
import { describeFrequency } from "../data/frequency.js";
import type { Inspection } from "../data/read/inspection.js";
import type { Report } from "./report/report.js";

export function inspectionReport(inspection: Inspection): Report {
  const { columns, observations, from, to, first, last, dropped, frequency, dt, available, notes, warnings } =
    inspection;
  const span = typeof from === "number" ? `rows ${from} to ${to}` : `${from} to ${to}`;
  const chosen = new Set(columns);
  const others = available.filter((name) => !chosen.has(name));
  return {
    title: `${counted(observations, "observation")} of ${counted(columns.length, "column")}, ${span}`,
    context: [
      ...(frequency && dt ? [`The dates are ${describeFrequency({ name: frequency, dt })}.`] : []),
      ...(dropped === 0 ? ["No rows were dropped."] : []),
    ],
    sections: [
      {
        columns: [{ heading: "column" }, { heading: "first", format: "exact" }, { heading: "last", format: "exact" }],
        rows: columns.map((name, at) => [name, first[at], last[at]]),
      },
      ...[notes, others.length > 0 ? [`--columns can also name ${listedNames(others, 60)}.`] : []]
        .filter((lines) => lines.length > 0)
        .map((lines) => ({ columns: [], rows: [], notes: lines })),
    ],
    tidy: {
      columns: ["column", "observations", "from", "to", "first", "last", "dropped"],
      rows: columns.map((name, at) => [name, observations, from, to, first[at], last[at], dropped]),
    },
    warnings,
  };
}

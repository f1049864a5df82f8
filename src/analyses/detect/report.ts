import { counted } from "../../base/wording.js";
import type { Cell, Column, Report, Section } from "../../output/report/report.js";
import { answerOf, CLAIM_LEVEL, regimesAnswerOf, sourceOfPValue } from "./answer.js";
import type { Change, Detection, SegmentEstimate } from "./detection.js";
import { type About, figuresOf, isUndetermined, yearlyFigures } from "./estimates.js";
import { tooCloseColumnRemarks } from "./remarks.js";
import { tidyOf } from "./tidy.js";
import { columnFor, contextOf, ERROR, estimateSection, FIGURE, matrixSections, stepsSection } from "./window-report.js";

const LATEST_DATES = 10;

/** The columns that show an estimate in a row, each with its standard error where the model has such. */
function figureTable(about: About, items: SegmentEstimate[]) {
  const withErrors = Object.keys(items[0].standardErrors).length > 0;
  const figuresIn = (item: SegmentEstimate) => [...figuresOf(about.model.name, item), ...yearlyFigures(about, item)];
  const columns = figuresIn(items[0]).flatMap(({ name, unit }): Column[] => {
    const { errorFormat, ...column } = columnFor(name, unit, about);
    return [column, ...(withErrors ? [{ heading: "s.e.", format: errorFormat }] : [])];
  });
  const cellsOf = (item: SegmentEstimate) =>
    figuresIn(item).flatMap(({ name, value, standardError }): Cell[] => [
      { value, mark: isUndetermined(item, name) ? "?" : "" },
      ...(withErrors ? [standardError] : []),
    ]);
  const notes = items.some(({ undetermined }) => undetermined)
    ? ["? Not determined by the data: the value means little."]
    : [];
  return { columns, cellsOf, notes };
}

const textColumns = (...headings: string[]): Column[] => headings.map((heading) => ({ heading }));
const intervalOf = (change: Change | null) => change && `${change.from} to ${change.to}`;

function regimeSections(detection: Detection): Section[] {
  const { regimes = [] } = detection;
  const { columns, cellsOf, notes } = figureTable(detection, regimes);
  return [...new Set(regimes.map(({ column }) => column))].map((column) => ({
    heading: column ? `Regimes of ${column}` : "Regimes",
    columns: [...textColumns("from", "95% interval", "to"), { heading: "length", format: "integer" }, ...columns],
    rows: regimes
      .filter((regime) => regime.column === column)
      .map((regime) => [regime.from, intervalOf(regime.change), regime.to, regime.length, ...cellsOf(regime)]),
    notes,
  }));
}

/** The newest result of each column. */
function summarySection(detection: Detection): Section {
  const results = detection.results.filter((result, at, all) => result.column !== all[at + 1]?.column);
  const { columns, cellsOf, notes } = figureTable(detection, results);
  const withDates = results.some(({ date }) => date !== results[0].date);
  const isWeak = ({ change }: { change: Change | null }) => Number(change?.pValue) > CLAIM_LEVEL;
  return {
    heading: "Each column",
    columns: [
      ...textColumns("column", ...(withDates ? ["as of"] : []), "change", "95% interval"),
      { heading: "p-value", format: ERROR },
      { heading: "window", format: "integer" },
      ...columns,
    ],
    rows: results.map((result) => [
      result.column ?? null,
      ...(withDates ? [result.date] : []),
      { value: result.change?.date ?? null, mark: isWeak(result) ? "*" : "" },
      intervalOf(result.change),
      { value: result.pValue, mark: sourceOfPValue(result) ? "†" : "" },
      result.length,
      ...cellsOf(result),
    ]),
    notes: [
      ...(results.some(isWeak)
        ? [`* The rule rejects there, but on weak evidence (p > ${CLAIM_LEVEL}): no change is claimed.`]
        : []),
      ...(results.some(sourceOfPValue)
        ? ["† This p-value is that of an older, clearer change, which --regimes dates."]
        : []),
      ...notes,
      ...tooCloseColumnRemarks(results),
      ...(detection.rolling ? ["These are of each column's last date. CSV and JSON have every date."] : []),
    ],
  };
}

function eachAnswer({ results }: Detection): string {
  const changed = results.filter(({ pValue, change }) => (pValue === null ? change : pValue <= CLAIM_LEVEL));
  const byChance = results.reduce(
    (sum, { pValue, falseAlarm = 0 }) => sum + (pValue === null ? falseAlarm : CLAIM_LEVEL),
    0,
  );
  const verb = changed.length === 1 || results.length === 1 ? "shows" : "show";
  const level = results[0].pValue === null ? "" : ` at p ≤ ${CLAIM_LEVEL}`;
  return (
    `${changed.length} of ${counted(results.length, "column")} ${verb} a change${level}; ` +
    `by chance alone, ${Number(byChance.toPrecision(2))} would.`
  );
}

/** Which critical values applied when. */
export function calibrationSections({ calibrations }: Pick<Detection, "calibrations">): Section[] {
  if (!calibrations || calibrations[0].column) return [];
  const rows = calibrations.map(({ from, fittedOn, falseAlarm, criticalValues, null: { kind } }) => [
    from,
    kind === "resample" ? `pool of ${fittedOn?.from} to ${fittedOn?.to}` : "the default",
    falseAlarm,
    criticalValues[0],
    criticalValues[criticalValues.length - 1],
  ]);
  const columns: Column[] = [
    ...textColumns("from", "null"),
    { heading: "false alarms", format: { percent: 1 } },
    ...["first step", "last step"].map((heading) => ({ heading, format: FIGURE })),
  ];
  return [{ heading: "Critical values in force", columns, rows, notes: ["JSON has every step's."] }];
}

function rollingSections(detection: Detection): Section[] {
  const { results, lengths } = detection;
  const latest = results.slice(-LATEST_DATES);
  const { columns, cellsOf, notes } = figureTable(detection, latest);
  const counts = lengths.map((_, k) => results.filter((result) => result.accepted === k).length);
  const cutShort = results.filter((result) => result.endedBy === "history").length;
  return [
    {
      heading: `Windows chosen on ${counted(results.length, "date")}, from ${results[0].date}`,
      columns: [
        { heading: "length", format: "integer" },
        { heading: "dates", format: "integer" },
        { heading: "share", format: { percent: 1 } },
      ],
      rows: lengths.map((length, k) => [length, counts[k], counts[k] / results.length]),
      notes: cutShort > 0 ? [`On ${counted(cutShort, "date")}, history ended the search, not a rejection.`] : [],
    },
    {
      heading: "Latest dates",
      columns: [
        { heading: "date" },
        { heading: "length", format: "integer" },
        ...textColumns("since", "change"),
        ...columns,
      ],
      rows: latest.map((result) => [
        result.date,
        result.length,
        result.since,
        result.change?.date ?? null,
        ...cellsOf(result),
      ]),
      notes: [...notes, "CSV and JSON have every date."],
    },
    ...calibrationSections(detection),
  ];
}

export function titleOf({ model, rolling, regimes, results, data }: Detection): string {
  if (regimes) return `Regimes: ${model.name}, ${data.from} to ${data.to}`;
  return rolling
    ? `Rolling detection: ${model.name}`
    : `Detection: ${model.name} at ${results[0].column ? data.to : results[0].date}`;
}

/** What the result comes to, in a sentence or two. A rolling one has no single answer. */
export function leadOf(detection: Detection, wording?: { withAdvice: boolean }): string | undefined {
  const { rolling, regimes, results } = detection;
  if (regimes) return regimesAnswerOf(detection);
  if (rolling) return undefined;
  return results[0].column ? eachAnswer(detection) : answerOf(detection, results[0], wording);
}

function sectionsOf(detection: Detection): Section[] {
  const { rolling, regimes, results, data } = detection;
  const [first] = results;
  if (regimes) return regimeSections(detection);
  if (first.column) return [summarySection(detection)];
  if (rolling) return rollingSections(detection);
  return [stepsSection(detection), estimateSection(first, detection), ...matrixSections(first, data.columns)];
}

export function detectionReport(detection: Detection): Report {
  return {
    title: titleOf(detection),
    lead: leadOf(detection),
    context: contextOf(detection),
    sections: sectionsOf(detection),
    tidy: tidyOf(detection),
    warnings: detection.warnings,
  };
}

import { alignColumns, displayWidth, plainText, provenance, showRows, wrapText } from "./cells.js";
import type { Report, Section } from "./report.js";

const PROSE_WIDTH = 100;

function prose(lines: string[]): string[] {
  return lines.flatMap((line) => wrapText(line, PROSE_WIDTH));
}

function tableLines(section: Section): string[] {
  const { columns } = section;
  if (columns.length === 0) return [];
  const rows = showRows(section);
  // Marks hang to the right of their column, so that the digits stay in line.
  const markWidths = columns.map((_, at) => rows.reduce((most, row) => Math.max(most, row[at].mark.length), 0));
  const body = rows.map((row) => row.map(({ text, mark }, at) => text + mark.padEnd(markWidths[at])));
  const headings = columns.map(({ heading }, at) => plainText(heading) + " ".repeat(markWidths[at]));
  const [head, ...aligned] = alignColumns([headings, ...body], columns);
  const rule = head.map((heading) => "-".repeat(displayWidth(heading)));
  const lines = columns.some(({ heading }) => heading) ? [head, rule, ...aligned] : aligned;
  return lines.map((line) => `  ${line.join("  ")}`.trimEnd());
}

function sectionLines(section: Section): string[] {
  return [...prose(section.heading ? [section.heading] : []), ...tableLines(section), ...prose(section.notes ?? [])];
}

export function renderText(report: Report): string {
  const blocks = [
    ...(report.lead ? [prose([report.lead])] : []),
    prose([report.title, ...report.context]),
    ...report.sections.map(sectionLines),
    [provenance(report.briefCommand ?? report.command)],
  ];
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

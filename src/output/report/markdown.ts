import { alignColumns, displayWidth, PROGRAM, plainText, showRows } from "./cells.js";
import type { Report, Section } from "./report.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

function inline(text: string): string {
  return plainText(text)
    .replace(/[\\`*_[\]|~$#]|:(?=\/\/)|(?<=www)\./gi, "\\$&")
    .replace(/[&<>]/g, (sign) => ENTITIES[sign]);
}

/** At the start of a line, a few more signs would begin a list or a rule. */
function paragraph(text: string): string {
  return inline(text)
    .trim()
    .replace(/^[-+=]|(?<=^\d+)[.)](?= |$)/, "\\$&");
}

function table(section: Section): string[] {
  const { columns } = section;
  if (columns.length === 0) return [];
  const body = showRows(section).map((row) => row.map(({ text, mark }) => inline(text + mark)));
  const [head, ...rows] = alignColumns([columns.map(({ heading }) => inline(heading).padEnd(3)), ...body], columns);
  const rule = head.map((heading, at) => "-".repeat(displayWidth(heading) - 1) + (columns[at].format ? ":" : "-"));
  return [[head, rule, ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")];
}

function list(lines: string[]): string[] {
  return lines.length === 0 ? [] : [lines.map((line) => `- ${paragraph(line)}`).join("\n")];
}

/** The command goes in a code block, to be copied, unless it holds what a careless viewer would take for markup. */
function commandBlock(command: string): string {
  return /[<`[]/.test(command) ? paragraph(command) : `\`\`\`sh\n${plainText(command)}\n\`\`\``;
}

export function renderMarkdown({ title, lead, context, sections, warnings = [], command }: Report): string {
  const blocks = [
    `# ${inline(title)}`,
    ...(lead ? [paragraph(lead)] : []),
    ...list(context),
    ...sections.flatMap((section) => [
      ...(section.heading ? [`## ${inline(section.heading)}`] : []),
      ...table(section),
      ...(section.notes ?? []).map(paragraph),
    ]),
    ...(warnings.length > 0 ? ["## Warnings", ...list(warnings)] : []),
    ...(command ? [`Made by ${PROGRAM} with:`, commandBlock(command)] : [`Made by ${PROGRAM}.`]),
  ];
  return `${blocks.join("\n\n")}\n`;
}

import { renderCsv } from "./csv.js";
import { renderLatex } from "./latex.js";
import { renderMarkdown } from "./markdown.js";
import type { Report, ReportFormat } from "./report.js";
import { renderText } from "./text.js";

export { formatNumber, plainText } from "./cells.js";
export * from "./report.js";

const RENDERERS = { text: renderText, csv: renderCsv, md: renderMarkdown, tex: renderLatex };

export function renderReport(report: Report, format: ReportFormat): string {
  return RENDERERS[format](report);
}

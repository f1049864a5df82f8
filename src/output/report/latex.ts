import { alignColumns, PROGRAM, provenance, type ShownCell, showRows } from "./cells.js";
import { escapeLatex, latexHeading, latexNumber, latexProse } from "./latex-text.js";
import type { Column, Report, Section } from "./report.js";

const ROWS_PER_PAGE = 40;
/** Rows and lines of notes together, and the characters in such a line, on a page with the standard margins. */
const LINES_PER_PAGE = 46;
const NOTE_WIDTH = 85;

/** LaTeX holds only so many floats that wait for a place. */
const FLOATS_BETWEEN_FLUSHES = 12;

/** The sizes and column separations to try, in turn, on a table that is too wide at \small. */
const SMALLER = [
  ["small", 4],
  ["footnotesize", 4],
  ["footnotesize", 3],
  ["scriptsize", 3],
  ["scriptsize", 2],
  ["tiny", 3],
  ["tiny", 2],
];

/** Only TeX knows the width of the page and of its font. */
const FIT = String.raw`% Sets a table at the largest size that fits the line, and centres any overhang.
\def\critvalshrink#1#2#3{\ifdim\wd0>\linewidth\sbox0{#1\setlength{\tabcolsep}{#2}#3}\fi}
\def\critvalfit#1{\par\smallskip\sbox0{\small#1}
${SMALLER.map(([size, gap]) => `  \\critvalshrink{\\${size}}{${gap}pt}{#1}`).join("\n")}
  \noindent\makebox[\linewidth]{\usebox0}\par}`;

/** LaTeX's \@nodocument turns into \relax at \begin{document}, which tells whether the file stands alone. */
const OPENING = String.raw`% Compile this file alone, or \input it into a document that loads booktabs.
\expandafter\ifx\csname @nodocument\endcsname\relax\def\critvalend{}\else
  \documentclass{article}\usepackage{booktabs}\usepackage[margin=2cm]{geometry}
  \def\critvalend{\end{document}}\begin{document}
\fi`;

function typeset({ text, mark, isNumber }: ShownCell): string {
  const body = isNumber && /\d/.test(text) ? `$${latexNumber(text)}$` : escapeLatex(text);
  return mark ? `${body}\\rlap{\\textsuperscript{${escapeLatex(mark)}}}` : body;
}

function tabular(columns: Column[], rows: ShownCell[][]): string[] {
  if (columns.length === 0) return [];
  const headings = columns.map(({ heading, verbatim }) => (verbatim ? escapeLatex : latexHeading)(heading));
  const cells = [headings, ...rows.map((row) => row.map(typeset))];
  const [head, ...body] = alignColumns(cells, columns).map((row) => `  ${row.join(" & ")} \\\\`);
  return [
    `\\critvalfit{\\begin{tabular}{${columns.map(({ format }) => (format ? "r" : "l")).join("")}}`,
    "  \\toprule",
    ...(columns.some(({ heading }) => heading) ? [head, "  \\midrule"] : []),
    ...body,
    "  \\bottomrule",
    "\\end{tabular}}",
  ];
}

function footnotes(lines: string[]): string[] {
  if (lines.length === 0) return [];
  return ["\\par\\smallskip\\footnotesize\\raggedright", ...lines.map((line) => `${latexProse(line)}\\par`)];
}

/** Fills the room that the table's last page has left with notes, and then further pages. */
function paginateNotes(notes: string[], rowsAbove: number): string[][] {
  const pages: string[][] = [[]];
  let used = rowsAbove;
  for (const note of notes) {
    const lines = Math.ceil(note.length / NOTE_WIDTH);
    if (used > 0 && used + lines > LINES_PER_PAGE) {
      pages.push([]);
      used = 0;
    }
    pages[pages.length - 1].push(note);
    used += lines;
  }
  return pages;
}

function float(lines: string[]): string {
  return ["\\begin{table}[htbp]", ...lines, "\\end{table}"].join("\n");
}

function captionOf(title: string, { heading }: Section): string {
  if (!heading) return title;
  const isRepeated = title.startsWith(heading) && !/^[\p{L}\p{N}]/u.test(title.slice(heading.length));
  return isRepeated ? title : `${title}. ${heading}`;
}

/** A float for each page of the section, since LaTeX breaks none. The notes start under the last rows. */
function floats(title: string, section: Section, notes: string[], label: string): string[] {
  const rows = showRows(section);
  const pages = Math.max(1, Math.ceil(rows.length / ROWS_PER_PAGE));
  const caption = latexProse(captionOf(title, section));
  const [under, ...after] = paginateNotes(notes, rows.length - (pages - 1) * ROWS_PER_PAGE);
  const tables = Array.from({ length: pages }, (_, page) => [
    page > 0 ? `\\caption{${caption} (continued)}` : `\\caption{${caption}}\\label{${label}}`,
    ...tabular(section.columns, rows.slice(page * ROWS_PER_PAGE, (page + 1) * ROWS_PER_PAGE)),
    ...footnotes(page === pages - 1 ? under : []),
  ]);
  return [...tables, ...after.map(footnotes)].map(float);
}

/** A label that any LaTeX takes, from a file's name or a title. */
export function labelFrom(name: string): string {
  const words = name.normalize("NFD").replace(/\p{M}/gu, "").match(/\w+/g) ?? ["critval"];
  return `tab:${words.join("-")}`;
}

export function renderLatex(report: Report, label = labelFrom(report.title.toLowerCase())): string {
  const { title, lead, context, sections, warnings = [], command } = report;
  const closing = [
    ...(lead ? [lead] : []),
    ...context,
    ...warnings.map((warning) => `Warning: ${warning}`),
    `Made by ${PROGRAM}.`,
  ];
  const shown = sections.length > 0 ? sections : [{ columns: [], rows: [] }];
  const tables = shown
    .flatMap((section, at) =>
      floats(
        title,
        section,
        [...(section.notes ?? []), ...(at === shown.length - 1 ? closing : [])],
        at === 0 ? label : `${label}-${at + 1}`,
      ),
    )
    .map((table, at) => ((at + 1) % FLOATS_BETWEEN_FLUSHES === 0 ? `${table}\n\\clearpage` : table));

  return `${[`% ${provenance(command)}\n${OPENING}\n${FIT}`, ...tables, "\\critvalend"].join("\n\n")}\n`;
}

/**
 * How a column's numbers are shown to people; CSV always has them in full. "exact" is the shortest form that reads
 * back equal, and `percent` shows a share, such as 0.022, in per cent with that many decimals.
 */
export type NumberFormat = "integer" | "exact" | { decimals: number } | { significant: number } | { percent: number };

/** Null stands for a value that does not exist. */
export type Value = string | number | boolean | null;

/** A value, perhaps with a format other than its column's, or with a mark such as "*" that a note explains. */
export type Cell = Value | { value: Value; format?: NumberFormat; mark?: string };

export interface Column {
  heading: string;
  /** A column without a format holds text, and is aligned left. */
  format?: NumberFormat;
  /** The heading is the user's own, so that LaTeX must not set a word such as "beta" as a symbol. */
  verbatim?: boolean;
}

export interface Section {
  heading?: string;
  /** Empty for a section that has only notes. */
  columns: Column[];
  rows: Cell[][];
  notes?: string[];
}

/** One observation a row, for programs. */
export interface TidyTable {
  columns: string[];
  rows: Value[][];
  /** So many of the last columns came after the first release. They follow the version and the command. */
  trailing?: number;
}

/** A result, free of any format. Every string is plain text: renderers escape it, and read no markup in it. */
export interface Report {
  title: string;
  /** The answer in a sentence or two, which every format for people puts first. */
  lead?: string;
  /** Lines under the title: what was computed, and from what. */
  context: string[];
  sections: Section[];
  /** What CSV holds. Without it, CSV stacks the sections. */
  tidy?: TidyTable;
  /** Kept in Markdown and LaTeX. The text format leaves them out, since a terminal has them on standard error. */
  warnings?: string[];
  /** The command line that reproduces the result. */
  command?: string;
  /** The same without the options that are at their defaults, for the terminal. */
  briefCommand?: string;
}

export const REPORT_FORMATS = ["text", "csv", "md", "tex"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

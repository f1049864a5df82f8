import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "linkedom";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { commandLineOf, formatTable, plotTable } from "../../../src/calibration/table/index.js";
import { VERSION } from "../../../src/generated/version.js";
import { shellWord } from "../../../src/output/report/shell.js";
import { scratchFolder } from "../../support/cli.js";
import { canRun } from "../../support/programs.js";
import { sampleTable } from "./sample-table.js";

const AWKWARD = [
  "=1+2",
  "@SUM(A1)",
  "-2;=3",
  "<b>bold</b> & <i>",
  "[text](link) *star* `tick` | bar",
  "\\textbf{x} 100% $5 #1 a_b ^^41 ~",
  "red\x1b[31m\x07\u009b2J\r\nnext\u202e",
  'it\'s "quoted", Zürich 東京',
];

const parseCsv = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;
const parseSvg = (text) => new DOMParser().parseFromString(text, "image/svg+xml");
const textsOf = (svg, selector = "text") => [...parseSvg(svg).querySelectorAll(selector)].map((n) => n.textContent);
const withText = (text) => sampleTable({ seed: text, device: text, warnings: [text] });

describe("a table's exports", () => {
  const table = sampleTable({ warnings: ["step 1 is thin"] });

  test("the text has errors, rejections, marks and the false-alarm probability", () => {
    expect(formatTable(table).split("\n\n")[1]).toBe(
      [
        "Per-step rule, r = 0.5, rho = 0.2",
        "  Step  Length  Critical value   Std. error  Rejections  False alarms so far",
        "  ----  ------  ---------------  ----------  ----------  -------------------",
        "     1      50           15.91+        0.90           0                0.00%",
        "     2      62           12.50*        0.31          12                0.06%",
        "     3      78            9.25         0.05         428                2.20%",
        "False-alarm probability 2.20% (standard error 0.10%). Risk bound 1.512.",
        "+ No series was rejected here, so the value is only a lower bound.",
        "* Rests on fewer than 30 rejections: the value and its standard error are rough.",
      ].join("\n"),
    );
  });

  test("CSV has a row for each rule and step, with every digit", () => {
    const rows = parseCsv(formatTable(table, "csv"));
    expect(rows.map((row) => Number(row.criticalValue))).toEqual([15.912345678, 12.5, 9.25, 9.1, 8.9, 8.7]);
    expect(rows[1]).toMatchObject({ rule: "per-step", rho: "0.2", level: "", length: "62", rejections: "12" });
    expect(rows[5]).toMatchObject({ rule: "level", rho: "", level: "0.05", falseAlarm: "0.04995", seed: "critval" });
  });

  test.each(["text", "csv", "md", "tex", "svg"])("%s carries the version and the command", async (format) => {
    const output = format === "svg" ? await plotTable(table) : formatTable(table, format);
    expect(output).toContain(VERSION);
    expect(output).toContain(commandLineOf(table, { brief: format === "text" }));
  });

  test.each(["md", "tex"])("%s keeps the warnings", (format) => {
    expect(formatTable(table, format)).toContain("step 1 is thin");
  });

  test("an unknown format is refused", () => {
    expect(() => formatTable(table, "xlsx")).toThrow('not "xlsx"');
  });

  test("the plot has a point and an error bar of two standard errors for each value", async () => {
    const svg = await plotTable({ ...table, tables: table.tables.slice(0, 1) });
    const numbers = (selector, name) =>
      [...parseSvg(svg).querySelectorAll(selector)].map((node) => Number(node.getAttribute(name)));
    const heights = numbers('[aria-label="dot"] circle', "cy").sort((a, b) => a - b);
    const pixelsPerUnit = (heights[2] - heights[1]) / (12.5 - 9.25);
    expect((heights[1] - heights[0]) / pixelsPerUnit).toBeCloseTo(15.912345678 - 12.5, 3);
    const [lows, highs] = ["y1", "y2"].map((name) => numbers('[aria-label="rule"] line', name));
    expect(lows.map((low, at) => ((low - highs[at]) / pixelsPerUnit / 4).toFixed(3))).toEqual([
      "0.900",
      "0.310",
      "0.052",
    ]);
    expect(textsOf(svg, '[aria-label="x-axis tick label"] text')).toEqual(["50", "62", "78"]);
  });
});

describe.each(AWKWARD)("the user's text %j stays text", (text) => {
  const table = withText(text);

  test("with no control code in any format", async () => {
    const outputs = ["text", "json", "csv", "md", "tex"].map((format) => formatTable(table, format));
    for (const output of [...outputs, await plotTable(table)]) {
      expect(output.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }
  });

  test("in CSV", () => {
    const rows = parseCsv(formatTable(table, "csv"));
    expect(rows).toHaveLength(6);
    for (const cell of rows.flatMap(Object.values)) expect(cell).not.toMatch(/^\s*[=+\-@]/);
    expect(rows[0].seed).toContain(text.slice(0, 3));
  });

  test("in Markdown", () => {
    const prose = formatTable(table, "md").replace(/^(```sh\n.*\n```|\|.*)$/gm, "");
    expect(prose.replace(/\\./g, "")).not.toMatch(/[<>[\]*`|$]/);
  });

  test("in SVG", async () => {
    const elements = async (of) => {
      const names = [...parseSvg(await plotTable(of)).querySelectorAll("*")].map(({ tagName }) => tagName);
      return new Set(names);
    };
    expect(await elements(table)).toEqual(await elements(sampleTable()));
    expect(textsOf(await plotTable(table)).join(" ")).toContain(text.slice(0, 3));
  });

  test("in LaTeX", () => {
    const commands = (of) =>
      new Set(
        formatTable(of, "tex")
          .replace(/^%.*/gm, "")
          .match(/\\[a-z]+/gi),
      );
    const added = [...commands(table)].filter((name) => !commands(sampleTable()).has(name));
    expect(added.filter((name) => !/^\\(text(?!bf)[a-z]+|char|u)$/.test(name))).toEqual([]);
    const fixed = new Set(formatTable(sampleTable(), "tex").split("\n"));
    const own = formatTable(table, "tex")
      .split("\n")
      .filter((line) => !fixed.has(line));
    expect(own.join("\n")).not.toMatch(/^[^%].*((?<!\\)[%#]|\^\^)/m);
  });

  test.skipIf(!canRun("sh", "-c", "true"))("as a word of a shell command", () => {
    expect(execFileSync("sh", ["-c", `printf %s ${shellWord(text)}`], { encoding: "utf8" })).toBe(text);
  });
});

const hasLatex = canRun("pdflatex", "--version") && canRun("kpsewhich", "booktabs.sty");

test.skipIf(!hasLatex)("LaTeX compiles alone and inside a paper", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "table.tex"), formatTable(withText(AWKWARD.join(" ")), "tex"));
  writeFileSync(
    join(cwd, "paper.tex"),
    String.raw`\documentclass{article}\usepackage{booktabs}\begin{document}\input{table}\typeout{AFTER}\end{document}`,
  );
  for (const name of ["table", "paper"]) {
    execFileSync("pdflatex", ["-halt-on-error", "-no-shell-escape", name], { cwd, stdio: "pipe" });
    expect(readFileSync(join(cwd, `${name}.log`), "latin1")).toContain(`Output written on ${name}.pdf`);
  }
  expect(readFileSync(join(cwd, "paper.log"), "latin1")).toContain("AFTER");
  expect(readFileSync(join(cwd, "table.log"), "latin1")).not.toMatch(/Missing character|Overfull/);
  if (!canRun("pdftotext", "-v")) return;
  const typeset = execFileSync("pdftotext", ["-layout", "table.pdf", "-"], { cwd, encoding: "utf8" });
  expect(typeset).toMatch(/3 +78 +9.25 +0.05 +428 +2.20%/);
  expect(typeset.replace(/\s+/g, " ")).toContain("<b>bold</b> & <i> [text](link) *star*");
  expect(typeset).toContain("\\textbf{x} 100%");
});

test.skipIf(!hasLatex)("LaTeX keeps a long grid with many warnings on its pages", () => {
  const cwd = scratchFolder();
  const table = sampleTable({ warnings: Array(70).fill("A warning that takes more than a single line. ".repeat(3)) });
  const steps = Array.from({ length: 40 }, (_, at) => ({ ...table.tables[0].steps[1], step: at + 1 }));
  writeFileSync(
    join(cwd, "table.tex"),
    formatTable({ ...table, tables: Array(30).fill({ ...table.tables[0], steps }) }, "tex"),
  );
  execFileSync("pdflatex", ["-halt-on-error", "-no-shell-escape", "table"], { cwd, stdio: "pipe" });
  expect(readFileSync(join(cwd, "table.log"), "latin1")).not.toMatch(/too large|Overfull/);
  expect(readFileSync(join(cwd, "table.tex"), "utf8").match(/^Warning/gm)).toHaveLength(70);
});

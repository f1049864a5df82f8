import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { renderReport, reportPieces } from "../../src/output/report/index.js";
import { jsonPieces, jsonText } from "../../src/output/report/json.js";
import { latexProse } from "../../src/output/report/latex-text.js";
import { tidyOver } from "../../src/output/report/tidy.js";
import { scratchFolder } from "../support/cli.js";
import { canRun } from "../support/programs.js";

const blank = { title: "Title", context: [], sections: [] };
const numbers = Array.from({ length: 20_000 }, (_, at) => at);

test("JSON in pieces is the same text", () => {
  const odd = { none: undefined, empty: [[], {}], text: 'a"\u009b\ud800é😀', nan: [Number.NaN, undefined, -0, 1e21] };
  const value = { odd, rows: numbers.map((at) => ({ at, third: [at / 3] })) };
  const pieces = [...jsonPieces(value)];
  expect(pieces.join("")).toBe(jsonText(value));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(100_000);
});

test("a CSV's rows are made only as they are written, and survive a copy to a worker", () => {
  let made = 0;
  const tidy = tidyOver(["at"], numbers, (at) => [at + 0 * made++]);
  const [, first] = reportPieces({ ...blank, tidy }, "csv");
  expect(made).toBe(first.split("\n").length - 1);
  expect(made).toBeLessThan(numbers.length / 2);
  const whole = `at,programVersion\n${numbers.map((at) => `${at},V\n`).join("")}`;
  for (const table of [tidy, structuredClone(tidy)]) {
    expect(renderReport({ ...blank, tidy: table }, "csv").replace(/,\d+\.\d.*/g, ",V")).toBe(whole);
  }
});

test("trailing columns follow the version and the command", () => {
  const tidy = tidyOver(["old", "new"], [1], (at) => [at, 2], 1);
  expect(renderReport({ ...blank, tidy, command: "run" }, "csv")).toMatch(
    /^old,programVersion,command,new\n1,.+,run,2\n$/,
  );
});

test.each([
  ["r = 0.5, rho = 0.2", "$r = 0.5$, $\\rho = 0.2$"],
  ["sigma = 1e-7, r0 = -0.05, dt = 1/250.", "$\\sigma = 1\\times10^{-7}$, $r_0 = -0.05$, $\\Delta t = 1/250$."],
  ["alpha from 0.7 to 0.8", "$\\alpha$ from 0.7 to 0.8"],
  ["Data: beta, sigma; my_rho = 1; theta = 2.5%", "Data: beta, sigma; my\\_rho = 1; theta = 2.5\\%"],
])("LaTeX sets %j as %j", (text, typeset) => {
  expect(latexProse(text)).toBe(typeset);
});

test("LaTeX has a label for each table, and Greek headings unless they are the user's", () => {
  const section = {
    columns: [{ heading: "sigma" }, { heading: "beta", verbatim: true }],
    rows: Array(50).fill([1, 2]),
  };
  const report = { ...blank, title: "Détection: cir", sections: [section, section] };
  const labelsOf = (options) => renderReport(report, "tex", options).match(/(?<=\\label\{)[^}]+/g);
  expect(labelsOf({})).toEqual(["tab:detection-cir", "tab:detection-cir-2"]);
  expect(labelsOf({ label: "t:x" })).toEqual(["t:x", "t:x-2"]);
  expect(renderReport(report, "tex", { title: "Mine" })).toMatch(/caption\{Mine\}.*\$\\sigma\$ & beta/s);
});

test("a caption does not repeat the start of its title", () => {
  const sections = ["Regimes", "Regime", "Steps"].map((heading) => ({ heading, columns: [], rows: [] }));
  const captions = renderReport({ ...blank, title: "Regimes: x", sections }, "tex").match(/(?<=\\caption\{)[^}]+/g);
  expect(captions).toEqual(["Regimes: x", "Regimes: x. Regime", "Regimes: x. Steps"]);
});

test.skipIf(!canRun("kpsewhich", "booktabs.sty"))("LaTeX shrinks a table only as far as the paper's line needs", () => {
  const cwd = scratchFolder();
  const sections = [3, 8, 12].map((count) => ({
    columns: Array(count).fill({ heading: "heading" }),
    rows: [Array(count).fill("cell")],
  }));
  writeFileSync(join(cwd, "result.tex"), renderReport({ ...blank, sections }, "tex"));
  const paper = String.raw`\documentclass{article}\usepackage{booktabs}\begin{document}
    \renewcommand{\usebox}[1]{\typeout{BOX \the\wd#1 \the\ht#1 \the\linewidth}\copy#1}\input{result}\end{document}`;
  writeFileSync(join(cwd, "paper.tex"), paper);
  const log = execFileSync("pdflatex", ["-halt-on-error", "-no-shell-escape", "paper"], { cwd, encoding: "latin1" });
  const boxes = log.match(/^BOX .*/gm).map((line) => line.match(/[\d.]+/g).map(Number));
  expect(boxes.map(([width, , line]) => width <= line)).toEqual([true, true, true]);
  expect(boxes[2][1]).toBeLessThan(boxes[0][1]);
  expect(log).not.toContain("Overfull");
});

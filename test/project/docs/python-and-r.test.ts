import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { runJson, scratchFolder } from "../../support/cli.js";
import { examplesOf, withCritvalOnPath } from "../../support/docs.js";
import { canRun, pythonWith } from "../../support/programs.js";

/** Prices whose volatility rises fivefold 40 days before the end. */
function prices() {
  const random = seedrandom("prices");
  let close = 100;
  const rows = Array.from({ length: 400 }, (_, day) => {
    close *= Math.exp((day < 360 ? 0.01 : 0.05) * (random() - 0.5));
    return `${new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10)},${close}\n`;
  });
  return `date,close\n${rows.join("")}`;
}

const INTERPRETERS = {
  python: pythonWith("numpy", "pandas"),
  r: canRun("Rscript", "-e", "library(jsonlite)") ? "Rscript" : undefined,
};

for (const [language, interpreter] of Object.entries(INTERPRETERS)) {
  test.skipIf(!interpreter)(`the ${language} examples find critval's own window and false alarms`, async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "prices.csv"), prices());
    writeFileSync(join(cwd, "examples"), examplesOf("python-and-r.md", language).join("\n"));
    execFileSync("sh", ["-ec", examplesOf("python-and-r.md", "sh")[0]], {
      cwd,
      env: withCritvalOnPath(cwd),
      stdio: "pipe",
    });
    const printed = execFileSync(interpreter, ["examples"], { cwd, encoding: "utf8" });

    const table = JSON.parse(readFileSync(join(cwd, "table.json"), "utf8"));
    const { results } = await runJson(["detect", "volatility", "prices.csv", "--table", "table.json"], { cwd });
    expect(results[0].length).toBeLessThan(table.lengths.at(-1));
    expect(printed).toContain(`window: ${results[0].length}\n`);
    // The draw that sets a critical value ties with it, and rounding may tip it over: one draw for each step.
    const rejected = Number(/false alarms: (.*)/.exec(printed)[1]) * table.simulation.replications;
    const beyond = Math.round(rejected - table.tables[0].falseAlarm * table.simulation.replications);
    expect(Math.abs(beyond)).toBeLessThanOrEqual(table.tables[0].steps.length);
  });
}

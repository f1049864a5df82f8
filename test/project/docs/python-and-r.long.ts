import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { scratchFolder } from "../../support/cli.js";
import { examplesOf, withCritvalOnPath } from "../../support/docs.js";
import { assemble, INSTALL, PYTHON, printedBy, pythonTest, rTest } from "../bindings/packages.js";

const LANGUAGES = [
  { language: "python", testIn: pythonTest, interpreter: PYTHON, change: "2010-01-01" },
  { language: "r", testIn: rTest, interpreter: "Rscript", change: "1899-01-01" },
];

for (const { language, testIn, interpreter, change } of LANGUAGES) {
  testIn(`the ${language} examples date the change, and find the table's own false alarms`, async () => {
    const cwd = scratchFolder();
    await assemble(cwd);
    writeFileSync(join(cwd, "examples"), examplesOf("python-and-r.md", language).join("\n"));
    await printedBy("sh", ["-ec", examplesOf("python-and-r.md", "sh")[0]], { cwd, env: withCritvalOnPath(cwd) });
    const printed = await printedBy(interpreter, ["examples"], { cwd, env: await INSTALL[language](cwd) });
    expect(printed).toContain(`change: ${change}\n`);

    const { simulation, tables } = JSON.parse(readFileSync(join(cwd, "table.json"), "utf8"));
    // The draw that sets a critical value ties with it, and rounding may tip it over: one draw for each step.
    const rejected = Number(/false alarms: (.*)/.exec(printed)[1]) * simulation.replications;
    const beyond = Math.round(rejected - tables[0].falseAlarm * simulation.replications);
    expect(Math.abs(beyond)).toBeLessThanOrEqual(tables[0].steps.length);
  });
}

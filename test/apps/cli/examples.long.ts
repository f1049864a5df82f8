import { expect, test } from "vitest";
import { EXAMPLES } from "../../../src/apps/cli/examples.js";
import { runCli, scratchFolder } from "../../support/cli.js";

/** Few draws and a short timing, since only the commands themselves are on trial. */
function cheaply(command) {
  if (["calibrate", "detect", "forecast", "risk"].includes(command)) return ["--replications", 50];
  return command === "doctor" ? ["--engine", "cpu", "--seconds", 0.1] : [];
}

test.each(Object.entries(EXAMPLES))("the examples of %s run in an empty folder", async (_, examples) => {
  const cwd = scratchFolder();
  // A server runs until it is stopped, so of ui only the flags are tried.
  for (const words of examples.map((example) => example.replace(/^ui.*/, "$& --help").split(" "))) {
    const { status, stderr } = await runCli([...words, ...cheaply(words[0])], { cwd });
    expect(status, `${words.join(" ")}: ${stderr}`).toBe(0);
  }
});

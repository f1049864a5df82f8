import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Model } from "../src/models/model.js";
import type { Section } from "../src/output/report/index.js";

/** On third-party data, which the folder in CRITVAL_DATA holds. */
const ON_DATA: Record<string, string[]> = {
  tvica: ["detect tvica dow10.csv --from 2002-01-01 --to 2007-01-31 --rolling --table tvica.json"],
  cir: [
    "detect cir DTB3.csv --at 2007-06-29 --from 1998-01-02 --nonpositive drop",
    "detect cir DTB3.csv --from 1998-01-02 --to 2009-05-13 --nonpositive drop --rolling --table cir.json",
    "detect cir DTB3.csv --nonpositive drop --rolling --table cir.json",
    "detect cir DTB3.csv --nonpositive drop --regimes --table cir.json",
    "forecast DTB3.csv --nonpositive drop --table cir.json",
  ],
  volatility: ["risk dax20.csv", "risk dax20.csv --backtest"],
};

export function commandSection(models: Model[], say: (line: string) => void): Section {
  const data = process.env.CRITVAL_DATA;
  const folder = mkdtempSync(join(tmpdir(), "critval-bench-"));
  const located = (word: string) =>
    word.endsWith(".csv") ? join(data ?? "", word) : word.endsWith(".json") ? join(folder, word) : word;
  const time = (command: string) => {
    say(command);
    const engine = command.includes("--table") ? [] : ["--engine", "cpu"];
    const began = performance.now();
    const words = ["dist/node/cli.js", ...command.split(" ").map(located), ...engine];
    execFileSync(process.execPath, words, { stdio: ["ignore", "ignore", "pipe"] });
    return [command, (performance.now() - began) / 1000];
  };
  try {
    const commands = models.flatMap(({ name }) => [
      `calibrate ${name} --out ${name}.json`,
      ...((data && ON_DATA[name]) || []),
    ]);
    return {
      heading: "Whole commands",
      columns: [{ heading: "Command" }, { heading: "Seconds", format: { decimals: 1 } }],
      rows: commands.map(time),
      notes: data ? [] : ["The commands on real data are left out: CRITVAL_DATA is not set."],
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, scratchFolder } from "../../support/cli.js";
import { continental, lines, spell, walk, weekdays } from "./sample.js";
import { workbook } from "./workbook.js";

const REPORT_USAGE = 'process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));';

const minute = (at) => new Date(Date.UTC(2020, 0, 1, 0, at)).toISOString().slice(0, 19);
const closes = (count) => walk(count, 5000, { volatility: 1e-4 });

const FILES = {
  "minute bars": (count) =>
    lines(
      "Date,Open,High,Low,Close,Volume",
      closes(count).map((x, at) => [minute(at), x, x, x, x, at].join()),
    ),
  "ten daily series": (count) => {
    const dates = weekdays(count, "1000-01-01");
    return lines(
      "date,a,b,c,d,e,f,g,h,i,j",
      closes(count).map((x, at) => [dates[at], ...Array(10).fill(x)].join()),
    );
  },
  "decimal commas, newest first": (count) => {
    const dates = weekdays(count, "1000-01-01");
    return lines(
      "Datum;Kurs",
      closes(count)
        .map((x, at) => `${spell(dates[at], "{DD}.{MM}.{YYYY}")};${continental(x)}`)
        .reverse(),
    );
  },
  "long form": (count) =>
    lines(
      "Date,Ticker,Close",
      closes(count).map((x, at) => `${minute(Math.floor(at / 50))},T${at % 50},${x}`),
    ),
  "a workbook": (count) =>
    workbook({ One: [["Date", "Close"], ...closes(count).map((x, at) => [{ date: 40_000 + at / 1440 }, x])] }),
};

test.each(Object.keys(FILES))("a million rows of %s are read within 1 GB", async (name) => {
  const path = join(scratchFolder(), "data");
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(REPORT_USAGE)}` };
  for (const count of [100_000, 1_000_000]) {
    writeFileSync(path, FILES[name](count));
    const { stdout, stderr } = await runCli(["inspect", path, "--json"], { env });
    const usage = JSON.parse(stderr.trim().split("\n").at(-1));
    const [bytes, seconds] = [1024 * usage.maxRSS, (usage.userCPUTime + usage.systemCPUTime) / 1e6];
    console.log(`${name}, ${count} rows: ${(bytes / 1e9).toFixed(2)} GB, ${seconds.toFixed(1)} s of CPU time`);
    expect(JSON.parse(stdout).observations).toBe(name === "long form" ? count / 50 : count);
    expect(bytes).toBeLessThan(1e9);
  }
});

import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { COMMANDS } from "../../../src/apps/cli/commands/index.js";
import { VERSION } from "../../../src/index.js";
import { scratchFolder } from "../../support/cli.js";
import { differences } from "./differences.js";
import { RECORDED, recordedJson, recordedLines } from "./recorded.js";

test("every command keeps its flags, their arguments and their choices", () => {
  const program = new Command();
  for (const register of COMMANDS) register(program);
  const choicesOf = (argument = "") => (argument.includes("|") ? argument.match(/[a-z][\w-]*/g) : []);
  const lost = recordedLines("flags.txt").filter(([name, flag, argument]) => {
    const command = program.commands.find((other) => other.name() === name);
    const option = command?.options.find(({ long }) => long === flag);
    if (!option) return !(command && flag === "--help");
    const choices = choicesOf(option.flags.split(" ").at(-1));
    const keepsChoices = choices.length === 0 || choicesOf(argument).every((choice) => choices.includes(choice));
    return !keepsChoices || (argument ? !option.required && !option.optional : option.required);
  });
  expect(lost).toEqual([]);
});

test("a typed program that uses every export of the release compiles and runs", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/critval"), "junction");
  symlinkSync(resolve("node_modules/@types"), join(cwd, "node_modules/@types"), "junction");
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  copyFileSync(join(RECORDED, "program.ts"), join(cwd, "program.ts"));
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });

  const flags = ["--strict", "--noUnusedLocals", "--module", "nodenext", "--types", "node"];
  expect(node(resolve("node_modules/typescript/bin/tsc"), ...flags, "program.ts")).toMatchObject({
    stdout: "",
    status: 0,
  });

  const { stdout, stderr } = node("program.js", RECORDED, join(cwd, "draws"));
  expect(stderr).toBe("");
  const [{ steps, falseAlarm }] = recordedJson("table-cir").tables.slice(1);
  const [{ accepted, statistics, since }] = recordedJson("detect-cir").results;
  const expected = {
    numbers: {
      observations: 340,
      shardBlocks: 1,
      criticalValue: steps[0].criticalValue,
      standardError: steps[0].standardError,
      falseAlarm,
      accepted,
      statistic: statistics[0],
      mean: recordedJson("forecast").forecasts[1].mean,
      bands: 1,
      valueAtRisk: recordedJson("risk").forecasts.find(({ method }) => method === "riskmetrics").valueAtRisk,
      days: 39,
      assets: 2,
    },
    words: {
      version: VERSION,
      models: ["volatility", "cir", "tvica", "cir"],
      since,
      methods: ["adaptive", "window 100", "no change"],
      option: "rho",
      errors: ["InputError", "EngineError"],
    },
    truths: { passed: true, absent: true, progressed: true, formatted: true, drawn: true },
  };
  expect(differences(JSON.parse(stdout), expected)).toEqual([]);
});

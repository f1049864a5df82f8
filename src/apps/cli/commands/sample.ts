import type { Command } from "commander";
import { InputError } from "../../../base/errors.js";
import { quote } from "../../../base/field.js";
import { SAMPLES, sampleCsv } from "../../../data/samples.js";
import { shellWord } from "../../../output/report/shell.js";
import type { RawOptions } from "../fields.js";
import { checkWritable } from "../output.js";
import { isStandardOutput } from "../same-file.js";
import { openSession } from "../session.js";
import { printOutput, writeOutput } from "../write.js";

const BY_MODEL = Object.entries(SAMPLES);

async function run(wanted: string | undefined, raw: RawOptions): Promise<void> {
  const found = BY_MODEL.find(([model, { name }]) => wanted === name || wanted === model);
  if (!found) {
    const names = BY_MODEL.map(([, { name }]) => name).join(", ");
    throw new InputError(`name one of the samples ${names}${wanted === undefined ? "" : `, not ${quote(wanted)}`}`);
  }
  const [model, sample] = found;
  const { note } = openSession(raw);
  const path = (raw.out ?? "-") as string;
  if (isStandardOutput(path)) {
    await printOutput(sampleCsv(sample));
    return note(`generated data: ${sample.truth}`);
  }
  if (/\.(json|xlsx|md|tex)$/i.test(path)) throw new InputError(`a sample is CSV, so --out cannot be ${path}`, "out");
  checkWritable({ option: "out", path }, []);
  await writeOutput(path, sampleCsv(sample));
  note(`wrote ${path}: ${sample.truth}`, `try: critval detect ${model} ${shellWord(path)}`);
}

export function registerSample(program: Command): void {
  program
    .command("sample")
    .description("write generated data with known changes, to try a model on")
    .argument("[name]", BY_MODEL.map(([model, { name, truth }]) => `${name} (for ${model}): ${truth}`).join("\n"))
    .option("--out <FILE>", "write this CSV file, in place of standard output")
    .option("--quiet", "no notes")
    .action(run);
}

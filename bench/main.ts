import { parseArgs } from "node:util";
import { checkEngine } from "../src/apps/doctor/check-engine.js";
import { deviceSection, speedSection } from "../src/apps/doctor/report.js";
import { describeSystem } from "../src/apps/doctor/system.js";
import { calibrate } from "../src/index.js";
import { MODELS, type ModelOptions, modelNamed } from "../src/models/index.js";
import type { Model } from "../src/models/model.js";
import { type Cell, renderReport, type Section } from "../src/output/report/index.js";
import { measureIntake } from "./intake.js";
import { PEERS, timePeer } from "./peers.js";
import { workSection } from "./work.js";

const { values: flags, positionals } = parseArgs({
  options: { "cpu-only": { type: "boolean" }, markdown: { type: "boolean" }, rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});
const models = positionals.length > 0 ? positionals.map(modelNamed) : MODELS;
const say = (line: string) => console.error(line);

/** A whole calibration by the clock: starting the threads, simulating, searching and the standard errors. */
async function timeCalibration({ name }: Model, threads: number, replications: number): Promise<number> {
  const began = performance.now();
  await calibrate({ model: { name } as ModelOptions, engine: "cpu", threads, replications });
  return (1000 * replications) / (performance.now() - began);
}

function median(values: (number | undefined)[]): number | null {
  return values.toSorted((one = 0, other = 0) => one - other)[values.length >> 1] ?? null;
}

/** The three runs take turns, so that a slow spell of the machine falls on all of them. */
async function raceWithPeer(model: Model): Promise<Cell[]> {
  const peer = PEERS[model.name];
  const rounds: (number | undefined)[][] = [];
  for (let round = 1; round <= Number(flags.rounds); round++) {
    say(`${model.name} beside ${peer.name}, round ${round}`);
    const { ours } = peer.replications;
    rounds.push([timePeer(peer), await timeCalibration(model, 1, ours), await timeCalibration(model, 2, ours)]);
  }
  const [theirs, one, two] = [0, 1, 2].map((run) => median(rounds.map((rates) => rates[run])));
  return [model.name, peer.name, theirs, one, one && theirs && one / theirs, two, one && two && two / one];
}

async function cpuSection(): Promise<Section> {
  const rows = [];
  for (const model of models) rows.push(await raceWithPeer(model));
  const figures = ["Peer", "One thread", "Times the peer", "Two threads", "Times one"];
  return {
    heading: `The cpu engine, in replications a second (median of ${flags.rounds})`,
    columns: [
      { heading: "Model" },
      { heading: "Against" },
      ...figures.map((heading) => ({ heading, format: { significant: 3 } })),
    ],
    rows,
    notes: rows.some((row) => row[2] === null) ? ["A peer needs python3 with NumPy, SciPy and scikit-learn."] : [],
  };
}

async function gpuSections(): Promise<Section[]> {
  const engines = [];
  for (const name of ["webgpu", "webgl"] as const) {
    engines.push(await checkEngine(name, { seconds: 8, models, onNote: say }));
  }
  const notes = engines.map(({ engine, device, reason }) => `${engine}: ${device ?? reason}`);
  if (engines[0].status === "ready") {
    const intake = Number((await measureIntake()).toPrecision(3)).toLocaleString("en-US");
    notes.push(`With a device that costs nothing, the host takes in ${intake} volatility draws a second.`);
  }
  return [speedSection(engines), { ...deviceSection(engines), notes }, workSection()];
}

const sections = [await cpuSection(), ...(flags["cpu-only"] ? [] : await gpuSections())];
const report = { title: "critval benchmark", context: Object.values(describeSystem()), sections };
process.stdout.write(renderReport(report, flags.markdown ? "md" : "text"));

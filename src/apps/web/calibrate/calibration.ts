import type { Progress } from "../../../base/progress.js";
import { readTable } from "../../../calibration/table/read.js";
import type { Rule } from "../../../lcp/rules.js";
import type { RuleTable, Table } from "../../../lcp/table.js";
import { MODELS, modelNamed } from "../../../models/index.js";
import type { Model } from "../../../models/model.js";
import { choices, editForm, formOf, replaceForm } from "../form/choices.js";
import { isPlanned, planOf, textsOfTable } from "../form/plan.js";
import { machineTexts } from "../form/presets.js";
import { type Fault, faultOf } from "../form/texts.js";
import { latestOnly, Store } from "../store.js";
import type { Order } from "../worker/calibrator.js";
import { Client } from "../worker/client.js";
import type { Histogram } from "../worker/histograms.js";
import type { News } from "../worker/protocol.js";

const LONG_RUN_SECONDS = 120;

interface CalibrationState {
  table?: Table;
  /** Absent for a table from a file, which comes without its draws. */
  histograms?: Histogram[];
  fileName?: string;
  /** The place in the table's grid of the rule that is shown and applied. */
  picked: number;
  running: boolean;
  progress?: Progress;
  source?: News["source"];
  /** The replications that the last run was heading for. */
  goal: number;
  notes: string[];
  fault?: Fault;
}

export function pickedTable(table: Table, picked: number): RuleTable {
  return table.tables[picked] ?? table.tables[0];
}

/** One model's table, and the worker that holds its draws. */
export class Calibration extends Store<CalibrationState> {
  private readonly client = new Client();
  private stopper = new AbortController();
  private finished: Promise<void> = Promise.resolve();
  /** The rules that the worker was last told of. */
  private rules: Rule[] = [];

  constructor(readonly model: Model) {
    super({ picked: 0, running: false, goal: 0, notes: [] });
    choices.subscribe(() => this.followRules());
  }

  get plan() {
    return planOf(this.model, formOf(this.model));
  }

  /** Where "more replications" leads: to the goal of a run that was stopped, or else to twice as many. */
  get nextGoal(): number {
    const { table, goal } = this.state;
    const count = table?.simulation.replications ?? 0;
    return goal > count ? goal : 2 * count;
  }

  /** Calibrates as the form says. Draws in hand are kept if the form only asks for more of them. */
  async start(warnings?: string[]): Promise<void> {
    await this.stop();
    const { plan, state } = this;
    const { settings, rules, run, faults } = plan;
    if (!settings || !rules || faults.length > 0) return;
    const { replications, precision, seed, engine, threads } = run;
    const goal = replications ?? this.model.defaults.replications;
    const drawn = state.histograms && state.table;
    const adds = drawn && isPlanned(drawn, plan) && drawn.simulation.replications < goal && !precision;
    const start = adds ? undefined : { settings, seed, engine: { engine, threads }, warnings };
    this.finished = this.run({ start, replications, precision, rules });
  }

  extend(): void {
    const { nextGoal: replications, rules, state } = this;
    if (state.table && replications !== state.goal && isPlanned(state.table, this.plan)) {
      editForm(this.model, { replications: String(replications), precision: "" });
    }
    this.finished = this.run({ replications, rules });
  }

  stop(): Promise<void> {
    this.stopper.abort();
    return this.finished;
  }

  /** Takes a table from a file, and fills the form with what would make it again. */
  async adopt(table: Table, fileName: string): Promise<void> {
    await this.stop();
    this.client.end();
    this.set({ table, fileName, histograms: undefined, picked: 0, goal: 0, notes: [], fault: undefined });
    replaceForm(this.model, { ...textsOfTable(this.model, table), ...machineTexts(formOf(this.model)) });
  }

  private async run(order: Order): Promise<void> {
    this.stopper = new AbortController();
    const { signal } = this.stopper;
    this.rules = order.rules;
    this.set({ running: true, progress: undefined, source: undefined, notes: [], fault: undefined });
    try {
      this.set({ notes: await this.client.call("simulate", order, { signal, onNews: (news) => this.hear(news) }) });
      this.set({ goal: 0 });
    } catch (error) {
      this.set({ notes: [], fault: signal.aborted ? undefined : faultOf(error) });
    }
    this.set({ running: false });
  }

  private hear({ progress, source, note, snapshot }: News): void {
    if (progress) this.set({ progress, source });
    if (note) this.set({ notes: [note] });
    if (snapshot) this.set({ ...snapshot, fileName: undefined, goal: this.state.progress?.total ?? 0 });
  }

  private followRules(): void {
    if (!this.state.histograms && !this.state.running) return;
    const { rules } = this.plan;
    if (!rules || JSON.stringify(rules) === JSON.stringify(this.rules)) return;
    this.rules = rules;
    this.retabulate(undefined);
  }

  private readonly retabulate = latestOnly(async () => {
    try {
      const snapshot = await this.client.call("retabulate", this.rules);
      if (snapshot) this.set(snapshot);
    } catch (error) {
      if (!this.state.fileName) this.set({ fault: faultOf(error) });
    }
  });
}

const calibrations = new Map(MODELS.map((model) => [model, new Calibration(model)]));

/** Whether leaving the page would lose draws that took long to simulate. */
export function holdsLongRun(): boolean {
  return [...calibrations.values()].some(
    ({ state }) => state.histograms && (state.table?.simulation.seconds ?? 0) > LONG_RUN_SECONDS,
  );
}

export function calibrationOf(model: Model): Calibration {
  return calibrations.get(model) as Calibration;
}

/** Shows a saved table under its own model. If it cannot be read, the table in hand stays. */
export async function loadTable(file: File): Promise<void> {
  try {
    const table = readTable(new Uint8Array(await file.arrayBuffer()), file.name);
    const model = modelNamed(table.model.name);
    calibrationOf(choices.state.model).set({ fault: undefined });
    await calibrationOf(model).adopt(table, file.name);
    choices.set({ model });
  } catch (error) {
    calibrationOf(choices.state.model).set({ fault: faultOf(error) });
  }
}

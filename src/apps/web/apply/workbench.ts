import { preparationFields } from "../../../data/options.js";
import { readingFields } from "../../../data/read/options.js";
import { SAMPLES, type Sample, sampleCsv } from "../../../data/samples.js";
import type { Model } from "../../../models/model.js";
import { calibrationOf, loadTable } from "../calibrate/calibration.js";
import { choices, editForm } from "../form/choices.js";
import { settingTexts } from "../form/plan.js";
import { type Fault, readTexts, type Texts } from "../form/texts.js";
import { Store } from "../store.js";
import { ANALYSES } from "./analyses.js";
import { Task } from "./task.js";

const MAX_TABLE_BYTES = 20e6;

const dataFields = { ...preparationFields, ...readingFields };

interface WorkbenchState {
  files: File[];
  sample?: Sample;
  dataTexts: Texts;
  weightsFile?: File;
  analysis: string;
  analysisTexts: Record<string, Texts>;
  /** Each null that was fitted to these files, as JSON. */
  fittedNulls: string[];
}

/** The user's data, and what is to be done with them. */
export const workbench = new Store<WorkbenchState>({
  files: [],
  dataTexts: {},
  analysis: ANALYSES[0].name,
  analysisTexts: {},
  fittedNulls: [],
});

export const reading = new Task("read");
export const fitting = new Task("nullFor");

export function dataOptions() {
  const faults: Fault[] = [];
  return { options: readTexts(dataFields, workbench.state.dataTexts, faults), faults };
}

function read(): void {
  const { files } = workbench.state;
  const { options, faults } = dataOptions();
  fitting.clear();
  if (files.length > 0 && faults.length === 0) reading.run({ files, model: choices.state.model.name, options });
}

export function editDataOptions(texts: Texts): void {
  workbench.set({ dataTexts: { ...workbench.state.dataTexts, ...texts } });
  read();
}

/** Options that suited the last file would misread the next, so they go with it. */
export function openFiles(files: File[], sample?: Sample): void {
  for (const task of [reading, ...ANALYSES.map(({ task }) => task)]) task.clear();
  workbench.set({ files, sample, dataTexts: {}, weightsFile: undefined, fittedNulls: [] });
  read();
}

export function openSample(sample: Sample): void {
  openFiles([new File([sampleCsv(sample)], sample.fileName)], sample);
}

/** A drop anywhere on the page: a saved table, or else data. */
export async function takeDropped(files: File[]): Promise<void> {
  const [first] = files;
  const mayBeTable = files.length === 1 && /\.json$/i.test(first.name) && first.size < MAX_TABLE_BYTES;
  if (mayBeTable && (await first.text()).includes('"critval-table"')) return loadTable(first);
  openFiles(files);
  choices.set({ view: "apply" });
}

/** Finds a null for the data. It then goes into the model's form, and is calibrated. */
export function calibrateForData(model: Model, fitted: boolean): void {
  if (!reading.state.result) return;
  const { series, preparation } = reading.state.result;
  fitting.clear();
  fitting.run({ series, preparation, model: model.name, given: calibrationOf(model).plan.given, fitted });
}

fitting.subscribe(() => {
  const { running, input, result } = fitting.state;
  if (running || !input || !result) return;
  const { model } = choices.state;
  const { fittedNulls } = workbench.state;
  fitting.clear();
  if (input.fitted) workbench.set({ fittedNulls: [...fittedNulls, JSON.stringify(result.settings)] });
  editForm(model, settingTexts(model, result.settings));
  void calibrationOf(model).start(result.warnings);
});

let readFor = choices.state.model;
choices.subscribe(() => {
  if (choices.state.model === readFor) return;
  readFor = choices.state.model;
  for (const { task, usesTable } of ANALYSES) if (usesTable) task.clear();
  const sample = workbench.state.sample && SAMPLES[readFor.name];
  if (sample) openSample(sample);
  else read();
});

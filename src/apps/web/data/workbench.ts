import type { Table } from "../../../lcp/table.js";
import { type Choices, choices, formOf, modelInUse } from "../form/choices.js";
import { dataFields } from "../form/data-fields.js";
import { type Fault, fieldsWhere, readTexts } from "../form/texts.js";
import { Store } from "../store.js";
import type { Wanted } from "../worker/data.js";
import type { Suggestion } from "../worker/suggest.js";
import { Task } from "../worker/task.js";

interface WorkbenchState {
  files: File[];
  /** The model whose sample the files are. */
  sample?: string;
  weightsFile?: File;
  /** The files are new, and the model will be the one that they suggest. */
  undecided: boolean;
}

/** The user's files. */
export const workbench = new Store<WorkbenchState>({ files: [], undecided: false });

/** The tables that analyses have calibrated for these files, so that none is simulated twice. */
export const madeTables = new Store({ known: new Map<string, Table>() });

export const reading = new Task("read");

export function dataOptions() {
  const faults: Fault[] = [];
  const { each, ...options } = readTexts(dataFields, choices.state.dataTexts, faults);
  return { each: !!each && offersEach(choices.state), options, faults };
}

export function offersEach(state: Choices): boolean {
  return state.view === "changes" && !modelInUse(state).components;
}

/** The model's settings that say how data are taken. */
export function settingsOfData() {
  const { view, tests } = choices.state;
  const model = modelInUse();
  const { each } = dataOptions();
  const isOne = each || view === "forecast";
  const fields = fieldsWhere(model.fields, (key) => !!model.fields[key].ofData && !(isOne && key === "response"));
  return readTexts(fields, view === "calibrate" ? formOf(model) : (tests[model.name] ?? {}), []);
}

export function columnsTaken(): Wanted["takes"] {
  if (dataOptions().each) return "each";
  return workbench.state.undecided || modelInUse().components || settingsOfData().response ? "all" : "one";
}

export function takeSuggestion({ model, settings, dataOptions }: Suggestion): void {
  const { tests, dataTexts } = choices.state;
  choices.set({
    model,
    tests: { ...tests, [model]: { ...tests[model], ...settings } },
    dataTexts: { ...dataTexts, ...dataOptions },
  });
}

let asked: { files: File[]; key: string } | undefined;

function read(): void {
  const { files, undecided } = workbench.state;
  const { options, faults } = dataOptions();
  const wanted = {
    model: undecided ? undefined : modelInUse().name,
    given: settingsOfData(),
    options,
    takes: columnsTaken(),
    forRisk: choices.state.view === "risk",
  };
  const key = JSON.stringify(wanted);
  if (files.length === 0 || faults.length > 0 || (asked?.files === files && asked.key === key)) return;
  asked = { files, key };
  reading.run({ files, ...wanted });
}

/** Reads the files again whenever that could give another series. */
export function followChoices(): void {
  choices.subscribe(read);
  workbench.subscribe(read);
  reading.subscribe(() => {
    const { running, input, result } = reading.state;
    if (running || !result || input?.model || input?.files !== workbench.state.files || !workbench.state.undecided)
      return;
    takeSuggestion(result.suggestion);
    workbench.set({ undecided: false });
  });
  read();
}

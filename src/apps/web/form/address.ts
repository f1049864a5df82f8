// The settings stand after the #, which a browser never sends to the server. No data ever go there.
import type { Fields } from "../../../base/field.js";
import { builtInModel } from "../../../models/index.js";
import { analysisIn, inputsOf } from "../analysis/analyses.js";
import { testFields } from "../analysis/test-fields.js";
import { workbench } from "../data/workbench.js";
import { type Choices, choices, formOf, modelInUse, replaceForm, VIEWS } from "./choices.js";
import { dataFields } from "./data-fields.js";
import { calibrationFields, NULL_SOURCE } from "./plan.js";
import type { Texts } from "./texts.js";

/** Safari refuses a page that rewrites its address at every move of a slider. */
const ADDRESS_DELAY_MS = 300;

function within(fields: Fields, texts: Texts = {}): Texts {
  return Object.fromEntries(Object.entries(texts).filter(([key]) => Object.hasOwn(fields, key)));
}

function queryOf(state: Choices): Texts {
  const { view, tests, dataTexts, analysisTexts, linked } = state;
  const model = modelInUse(state);
  if (view === "calibrate") return { model: model.name, ...formOf(model) };
  if (workbench.state.files.length === 0 && !linked) return {};
  const analysis = analysisIn(state);
  const test = view !== "risk" && { model: model.name, ...within(testFields(model, view), tests[model.name]) };
  return { ...test, analysis: analysis.name, ...analysisTexts[analysis.name], ...dataTexts };
}

export function address(): string {
  const query = new URLSearchParams(queryOf(choices.state)).toString().replaceAll("%2C", ",");
  return new URL(`#${choices.state.view}${query && "?"}${query}`, location.href).href;
}

function takeAnalysisSettings(query: Texts): void {
  const { view, tests, analysisTexts } = choices.state;
  const model = modelInUse();
  const analysis = analysisIn({ ...choices.state, analysis: query.analysis });
  choices.set({
    ...(view !== "risk" && { tests: { ...tests, [model.name]: within(testFields(model, view), query) } }),
    ...(view === "changes" && { analysis: analysis.name }),
    analysisTexts: { ...analysisTexts, [analysis.name]: within(inputsOf(analysis), query) },
    dataTexts: within(dataFields, query),
    linked: workbench.state.files.length === 0,
  });
}

function readAddress(): void {
  const [, viewName, rest] = location.hash.match(/^#(\w*)\??(.*)/) ?? [];
  const query = Object.fromEntries(new URLSearchParams(rest));
  const view = VIEWS.find((name) => name === viewName) ?? "changes";
  choices.set({ view });
  // After a reload it only repeats what was kept, and in less detail.
  if (!rest || location.href === address()) return;
  const model = builtInModel(query.model);
  if (model) choices.set({ model: model.name });
  if (view !== "calibrate") takeAnalysisSettings(query);
  else if (model) replaceForm(model, within({ ...calibrationFields(model), ...NULL_SOURCE }, query));
}

/** Takes the choices from the page's address, and keeps each in step with the other from then on. */
export function followAddress(): void {
  let timer: ReturnType<typeof setTimeout>;
  readAddress();
  addEventListener("hashchange", readAddress);
  choices.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(() => history.replaceState(null, "", address()), ADDRESS_DELAY_MS);
  });
}

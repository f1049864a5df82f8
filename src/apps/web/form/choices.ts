import { MODELS, modelNamed } from "../../../models/index.js";
import type { Model } from "../../../models/model.js";
import { Store } from "../store.js";
import { calibrationFields } from "./plan.js";
import { machineTexts } from "./presets.js";
import { type Texts, withoutBlanks } from "./texts.js";

export const VIEWS = ["calibrate", "apply"] as const;

/** Safari refuses a page that rewrites its address at every move of a slider. */
const ADDRESS_DELAY_MS = 300;

interface Choices {
  view: (typeof VIEWS)[number];
  model: Model;
  /** Each model keeps its own form. */
  forms: Record<string, Texts>;
}

export const choices = new Store<Choices>({
  view: "calibrate",
  // The quickest to give a settled table.
  model: modelNamed("volatility"),
  forms: {},
});

export function formOf({ name }: Model): Texts {
  return choices.state.forms[name] ?? {};
}

export function replaceForm({ name }: Model, texts: Texts): void {
  choices.set({ forms: { ...choices.state.forms, [name]: withoutBlanks(texts) } });
}

export function editForm(model: Model, texts: Texts): void {
  replaceForm(model, { ...formOf(model), ...texts });
}

export function chooseModel(model: Model): void {
  editForm(model, machineTexts(formOf(choices.state.model)));
  choices.set({ model });
}

/** The settings stand after the #, which a browser never sends to the server. */
export function addressOf({ view, model }: Choices): string {
  const query = new URLSearchParams({ model: model.name, ...formOf(model) });
  return new URL(`#${view}?${query.toString().replaceAll("%2C", ",")}`, location.href).href;
}

function readAddress(): void {
  const [, viewName, rest] = location.hash.match(/^#(\w*)\??(.*)/) ?? [];
  const query = new URLSearchParams(rest);
  const model = MODELS.find(({ name }) => name === query.get("model"));
  if (model) {
    const fields = calibrationFields(model);
    replaceForm(model, Object.fromEntries([...query].filter(([key]) => Object.hasOwn(fields, key))));
  }
  choices.set({ view: VIEWS.find((view) => view === viewName) ?? "calibrate", model: model ?? choices.state.model });
}

/** Takes the choices from the page's address, and keeps each in step with the other from then on. */
export function followAddress(): void {
  let timer: ReturnType<typeof setTimeout>;
  readAddress();
  addEventListener("hashchange", readAddress);
  choices.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(() => history.replaceState(null, "", addressOf(choices.state)), ADDRESS_DELAY_MS);
  });
}

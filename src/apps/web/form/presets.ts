import type { Model } from "../../../models/model.js";
import { type Texts, withoutBlanks } from "./texts.js";

export interface Preset {
  label: string;
  texts: Texts;
}

const FIVE_PER_CENT: Preset = { label: "5% false alarms", texts: { rule: "level", level: "0.05" } };

/** The first of each model is its defaults. */
const PRESETS: Record<string, Preset[]> = {
  tvica: [
    { label: "TVICA paper: ten NIG sources", texts: {} },
    { label: "TVICA paper: its grid of r and ρ", texts: { r: "0.1,0.5,1", rho: "0.1,0.5,1" } },
    { label: "Three sources, for a quick look", texts: { dimension: "3" } },
  ],
  cir: [
    { label: "CIR paper: the T-bill null", texts: {} },
    { label: "CIR paper: with its 500 runs", texts: { replications: "500" } },
    { label: "CIR paper: simulated regime 1", texts: { a: "0.2", b: "0.04", sigma: "0.03" } },
    { label: "CIR paper: simulated regime 2", texts: { a: "0.5", b: "0.06", sigma: "0.1" } },
    { label: "CIR paper: simulated regime 3", texts: { a: "0.8", b: "0.01", sigma: "0.07" } },
  ],
  linear: [
    { label: "A change in mean and variance", texts: {} },
    { label: "Local autoregression, AR(1)", texts: { lags: "1" } },
  ],
  volatility: [
    { label: "GHICA slides: normal innovations", texts: {} },
    { label: "Heavy tails: NIG innovations", texts: { nig: "1.5,0" } },
  ],
};

export function presetsOf({ name }: Model): Preset[] {
  return [...(PRESETS[name] ?? [{ label: "Defaults", texts: {} }]), FIVE_PER_CENT];
}

/** The options that say where to simulate. They stay when a preset or another model is chosen. */
export function machineTexts({ engine = "", threads = "" }: Texts): Texts {
  return { engine, threads };
}

export function matchingPreset(model: Model, texts: Texts): Preset | undefined {
  const typed = Object.entries(withoutBlanks({ ...texts, ...machineTexts({}), seed: "", source: "" }));
  return presetsOf(model).find(
    (preset) =>
      Object.keys(preset.texts).length === typed.length && typed.every(([key, text]) => preset.texts[key] === text),
  );
}

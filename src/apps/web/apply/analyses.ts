import { detectFields } from "../../../analyses/detect/detect.js";
import { forecastFields } from "../../../analyses/forecast/options.js";
import { riskFields, riskVolatilityFields } from "../../../analyses/risk/options.js";
import { METHODS } from "../../../analyses/risk/result.js";
import type { Fields } from "../../../base/field.js";
import { engineFields } from "../../../engines/options.js";
import type { Model } from "../../../models/model.js";
import type { Texts } from "../form/texts.js";
import type { Question } from "../worker/analyst.js";
import { Task } from "./task.js";

export interface Analysis {
  name: string;
  label: string;
  summary: string;
  command: Question["command"];
  suits(model: Model): boolean;
  usesTable: boolean;
  /** Options that are always on. */
  fixed?: Record<string, true>;
  fields: Fields;
  /** Options that are folded away. */
  finerFields?: Fields;
  /** Whether it is over in a moment, and so runs unasked whenever anything changes. */
  isQuick(texts: Texts): boolean;
  task: Task<"analyse">;
}

const { weights, probability, horizon, method, backtest, ...finerRiskFields } = riskFields;

export const ANALYSES: Analysis[] = [
  {
    name: "detection",
    label: "One date",
    summary: "Looks back from one date: each step's statistic against its critical value, and the window that results.",
    command: "detect",
    suits: () => true,
    usesTable: true,
    fields: { at: detectFields.at },
    isQuick: () => true,
    task: new Task("analyse"),
  },
  {
    name: "rolling",
    label: "Rolling",
    summary: "Looks back from every date in turn, and follows the chosen window and its estimate through time.",
    command: "detect",
    suits: () => true,
    usesTable: true,
    fixed: { rolling: true },
    fields: {},
    isQuick: () => false,
    task: new Task("analyse"),
  },
  {
    name: "forecast",
    label: "Forecast",
    summary: "The mean and bands for the observations ahead, from the fit on the homogeneous window.",
    command: "forecast",
    suits: ({ name }) => name === "cir" || name === "linear",
    usesTable: true,
    fields: forecastFields,
    isQuick: (texts) => !texts.backtest,
    task: new Task("analyse"),
  },
  {
    name: "risk",
    label: "Risk",
    summary: "A portfolio's value at risk and expected shortfall. GHICA calibrates its own tables as it goes.",
    command: "risk",
    suits: ({ data }) => data.kind === "returns",
    usesTable: false,
    fields: {
      weights: {
        ...weights,
        help: "a comma list with a weight for each column (default: equal)",
        allowed: "equal, or a comma list of numbers",
      },
      probability,
      horizon,
      method: { ...method, help: `any of ${METHODS.join(", ")} (default: ghica)` },
      backtest,
    },
    finerFields: { ...finerRiskFields, ...riskVolatilityFields, engine: engineFields.engine },
    isQuick: () => false,
    task: new Task("analyse"),
  },
];

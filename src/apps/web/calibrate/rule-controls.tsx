import { useId } from "preact/hooks";
import { numberFromText } from "../../../base/field.js";
import { capitalised, percent } from "../../../calibration/table/wording.js";
import { describeRule, ruleFields, ruleOf } from "../../../lcp/rules.js";
import { RULE_NAMES, type Table } from "../../../lcp/table.js";
import type { Model } from "../../../models/model.js";
import { ruleNameOf } from "../form/plan.js";
import { labelOf } from "../form/words.js";
import { Segments } from "../parts/controls.js";
import { Control, type Form, HelpLine } from "../parts/fields.js";
import type { Store } from "../store.js";
import { pickedTable } from "./calibration.js";

function evenly(step: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => Number(((at + 1) * step).toPrecision(6)));
}

/** Where each slider can stand. Any other value, and a list, can be typed. */
const SLIDERS = {
  r: evenly(0.05, 40),
  rho: [0.01, 0.02, 0.03, 0.04, ...evenly(0.05, 20)],
  level: [0.001, 0.002, ...evenly(0.005, 20), 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5],
};

const MEANINGS: Record<string, string> = {
  cumulative: "False alarms up to step k may cost k/K of the budget.",
  "per-step": "False alarms at each step may cost 1/K of the budget.",
  level: "The false-alarm probability is fixed, and spread evenly over the steps.",
};

function Slider({ name, form }: { name: keyof typeof SLIDERS; form: Form }) {
  const id = useId();
  const stops = SLIDERS[name];
  const value = numberFromText((form.texts[name] || form.placeholders?.[name] || "").split(",")[0]) || 0;
  const distances = stops.map((stop) => Math.abs(stop - value));
  const props = { name, field: ruleFields[name], form };
  return (
    <div class="slider">
      <label for={id}>{labelOf(name)}</label>
      <input
        type="range"
        aria-label={`${labelOf(name)} slider`}
        aria-valuetext={String(value)}
        max={stops.length - 1}
        value={distances.indexOf(Math.min(...distances))}
        onInput={(event) => form.onEdit({ [name]: String(stops[event.currentTarget.valueAsNumber]) })}
      />
      <Control {...props} id={id} lineId={`${id}-line`} />
      <HelpLine {...props} id={`${id}-line`} />
    </div>
  );
}

export function RuleControls({ model, form }: { model: Model; form: Form }) {
  const rule = ruleNameOf(model, form.texts);
  const choose = (name: string) =>
    form.onEdit(name === model.defaults.rule.rule ? { rule: "", level: "" } : { rule: name });
  return (
    <div class="rule-controls">
      <div>
        <Segments
          label="Rule"
          options={RULE_NAMES.map((value) => ({ value, label: value }))}
          value={rule}
          onChange={choose}
        />
        <p class={MEANINGS[rule] ? "help" : "help invalid"}>{MEANINGS[rule] ?? "Choose one of these rules."}</p>
      </div>
      {(rule === "level" ? (["level"] as const) : (["r", "rho"] as const)).map((name) => (
        <Slider key={name} name={name} form={form} />
      ))}
    </div>
  );
}

export function FalseAlarms({ table, picked }: { table?: Table; picked: number }) {
  const share = table && pickedTable(table, picked).falseAlarm;
  const error = table && Math.sqrt(((share ?? 0) * (1 - (share ?? 0))) / table.simulation.replications);
  return (
    <div class="false-alarms">
      <span>False-alarm probability</span>
      <strong>{share === undefined ? "–" : percent(share)}</strong>
      <span class="help">{error === undefined ? "known once simulated" : `standard error ${percent(error, 2)}`}</span>
    </div>
  );
}

export type TableHolder = Pick<Store<{ picked: number }>, "state" | "set">;

/** Picks one rule of a grid. */
export function GridPicker({ holder, table }: { holder: TableHolder; table: Table }) {
  if (table.tables.length === 1) return null;
  return (
    <select
      aria-label="Rule of the grid"
      value={table.tables.indexOf(pickedTable(table, holder.state.picked))}
      onChange={(event) => holder.set({ picked: Number(event.currentTarget.value) })}
    >
      {table.tables.map((each, at) => (
        <option key={at} value={at}>
          {capitalised(describeRule(ruleOf(each)))}
        </option>
      ))}
    </select>
  );
}

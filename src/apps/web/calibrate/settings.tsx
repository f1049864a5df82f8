import type { Model } from "../../../models/model.js";
import { DataSettings } from "../data/settings.js";
import { replaceForm } from "../form/choices.js";
import { isOfNull } from "../form/null-settings.js";
import { type NullSource, openFields, runFields } from "../form/plan.js";
import { machineTexts, matchingPreset, presetsOf } from "../form/presets.js";
import { fieldsWhere } from "../form/texts.js";
import { FieldGroup, type Form, isWide } from "../parts/fields.js";

function PresetPicker({ model, form }: { model: Model; form: Form }) {
  const presets = presetsOf(model);
  const matching = matchingPreset(model, form.texts);
  function choose(label: string): void {
    const texts = presets.find((preset) => preset.label === label)?.texts;
    replaceForm(model, { ...texts, ...machineTexts(form.texts), seed: form.texts.seed ?? "" });
  }
  return (
    <label class="preset">
      Preset
      <select name="preset" value={matching?.label ?? ""} onChange={(event) => choose(event.currentTarget.value)}>
        {!matching && <option value="">Your own settings</option>}
        {presets.map(({ label }) => (
          <option key={label}>{label}</option>
        ))}
      </select>
    </label>
  );
}

export function Settings({ model, source, form }: { model: Model; source: NullSource; form: Form }) {
  const fields = openFields(model, source);
  return (
    <>
      {!source && <PresetPicker model={model} form={form} />}
      <FieldGroup title="The null's settings" fields={fieldsWhere(fields, isOfNull)} form={form} open={isWide} />
      {(source === "fit" || source === "resample") && <DataSettings />}
      <FieldGroup title="Windows and statistic" fields={fieldsWhere(fields, (key) => !isOfNull(key))} form={form} />
      <FieldGroup title="Simulation" fields={runFields} form={form} open={isWide} />
    </>
  );
}

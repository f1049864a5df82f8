import { preparationFields } from "../../../data/options.js";
import { choices, editDataOptions } from "../form/choices.js";
import { formatFields } from "../form/data-fields.js";
import type { Fault } from "../form/texts.js";
import { FieldGroup, type Form } from "../parts/fields.js";
import { useStore } from "../store.js";
import { dataOptions, reading } from "./workbench.js";

export function DataSettings() {
  const { dataTexts } = useStore(choices);
  const { result, fault = result?.unfit } = useStore(reading);
  const faults: Fault[] = [...dataOptions().faults, ...(fault ? [fault] : [])];
  const { from = "", to = "", columns = [] } = result?.inspection ?? {};
  const placeholders = { from: String(from), to: String(to), columns: columns.join(",") };
  const form: Form = { texts: dataTexts, placeholders, faults, onEdit: editDataOptions };
  return (
    <>
      <FieldGroup title="What to take from the data" fields={preparationFields} form={form} />
      <FieldGroup title="How to read the file" fields={formatFields} form={form} />
    </>
  );
}

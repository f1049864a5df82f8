import { preparationFields } from "../../../data/options.js";
import { readingFields } from "../../../data/read/options.js";
import { choices } from "../form/choices.js";
import { FieldGroup, type Form, isWide } from "../parts/fields.js";
import { ModelPicker } from "../parts/model-picker.js";
import { useStore } from "../store.js";
import { AnalysisCard } from "./analysis-card.js";
import { DataCard, DropZone } from "./data-card.js";
import { TableCard } from "./table-card.js";
import { dataOptions, editDataOptions, reading, workbench } from "./workbench.js";

const { columns: _columns, from: _from, to: _to, ...formatFields } = readingFields;

export function ApplyView() {
  const { model } = useStore(choices);
  const { files, dataTexts } = useStore(workbench);
  const { result, fault = result?.unfit } = useStore(reading);
  const faults = [...dataOptions().faults, ...(fault ? [fault] : [])];
  const form: Form = { texts: dataTexts, faults, onEdit: editDataOptions };
  return (
    <main>
      <form class="side" aria-label="Settings" onSubmit={(event) => event.preventDefault()}>
        <ModelPicker />
        {files.length > 0 && (
          <>
            <FieldGroup title="What to take from the data" fields={preparationFields} form={form} open={isWide} />
            <FieldGroup title="How to read the file" fields={formatFields} form={form} />
          </>
        )}
      </form>
      <div class="results">
        {files.length === 0 ? (
          <DropZone model={model} />
        ) : (
          <>
            <DataCard model={model} />
            <TableCard model={model} />
            {result && <AnalysisCard model={model} data={result} />}
          </>
        )}
      </div>
    </main>
  );
}

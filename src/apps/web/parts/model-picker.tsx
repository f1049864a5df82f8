import { capitalised } from "../../../calibration/table/wording.js";
import { MODELS } from "../../../models/index.js";
import type { Model } from "../../../models/model.js";
import { calibrationOf } from "../calibrate/calibration.js";
import { choices, chooseModel } from "../form/choices.js";
import { useStore } from "../store.js";

function ModelOption({ model }: { model: Model }) {
  const chosen = useStore(choices).model === model;
  const { running, table } = useStore(calibrationOf(model));
  return (
    <label>
      <input type="radio" name="model" value={model.name} checked={chosen} onChange={() => chooseModel(model)} />
      <strong>{model.name}</strong>
      {(running || table) && <span class="count">{running ? "running" : "has a table"}</span>}
      <span class="help">{capitalised(model.summary)}</span>
    </label>
  );
}

export function ModelPicker() {
  return (
    <fieldset class="models">
      <legend>Model</legend>
      {MODELS.map((model) => (
        <ModelOption key={model.name} model={model} />
      ))}
    </fieldset>
  );
}

import { modelNamed } from "../../../models/index.js";
import { calibrationOf } from "../calibrate/calibration.js";
import { choices, chooseModel, MODELS_OF, modelInUse } from "../form/choices.js";
import { MODEL_WORDS } from "../form/words.js";
import { useStore } from "../store.js";

function ModelOption({ name, suggested }: { name: string; suggested?: string }) {
  const state = useStore(choices);
  const { running, table } = useStore(calibrationOf(modelNamed(name)));
  const { title, summary } = MODEL_WORDS[name];
  const ofTable = running ? "running" : table && "has a table";
  const badge = state.view === "calibrate" ? ofTable : name === suggested && "suggested";
  const checked = modelInUse(state).name === name;
  return (
    <label>
      <input type="radio" name="model" value={name} checked={checked} onChange={() => chooseModel(name)} />
      <strong>
        {title} <span class="aside">{name !== title.toLowerCase() && name}</span>
      </strong>
      {badge && <span class="count">{badge}</span>}
      <span class="help">{summary}</span>
    </label>
  );
}

export function ModelPicker({ suggested }: { suggested?: string }) {
  return (
    <fieldset class="models">
      <legend>Model</legend>
      {MODELS_OF[useStore(choices).view].map((name) => (
        <ModelOption key={name} name={name} suggested={suggested} />
      ))}
    </fieldset>
  );
}

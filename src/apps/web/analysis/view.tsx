import { useRef } from "preact/hooks";
import { calibrationOf } from "../calibrate/calibration.js";
import { DataCard } from "../data/data-card.js";
import { DataSettings } from "../data/settings.js";
import { Start } from "../data/start.js";
import { reading, workbench } from "../data/workbench.js";
import { choices, modelInUse } from "../form/choices.js";
import type { Fault } from "../form/texts.js";
import { ModelPicker } from "../parts/model-picker.js";
import { useStore } from "../store.js";
import { analysisIn } from "./analyses.js";
import { AnalysisCard } from "./analysis-card.js";
import { keyOf, questionOf } from "./question.js";
import { QuestionSettings, TestSettings } from "./settings.js";

/** Changes, Forecast and Risk: the data, the answer, and the settings beside them. */
export function AnalysisView() {
  const state = useStore(choices);
  const model = modelInUse(state);
  useStore(calibrationOf(model));
  const { files, undecided } = useStore(workbench);
  const { result } = useStore(reading);
  const analysis = analysisIn(state);
  const { input, fault } = useStore(analysis.task);
  const settings = useRef<HTMLFormElement>(null);
  if (files.length === 0) return <Start />;
  const data = undecided ? undefined : result;
  const faults: Fault[] = [];
  const question = data && questionOf(analysis, data, faults);
  if (fault && input && question && keyOf(input) === keyOf(question)) faults.push(fault);
  const takesModel = state.view !== "risk" && !undecided;
  const asked = !undecided && <QuestionSettings key={analysis.name} analysis={analysis} faults={faults} />;
  return (
    <main class="answer-first">
      <div class="results">
        <DataCard />
        <button type="button" class="to-settings" onClick={() => settings.current?.scrollIntoView()}>
          Settings ↓
        </button>
        {data && !data.unfit && <AnalysisCard key={analysis.name} analysis={analysis} data={data} />}
      </div>
      <form ref={settings} class="side" aria-label="Settings" onSubmit={(event) => event.preventDefault()}>
        {takesModel && <ModelPicker suggested={data?.suggestion.model} />}
        {takesModel ? (
          <TestSettings key={model.name} analysis={analysis} faults={faults}>
            {asked}
          </TestSettings>
        ) : (
          asked
        )}
        <DataSettings />
      </form>
    </main>
  );
}

import { useEffect } from "preact/hooks";
import type { Model } from "../../../models/model.js";
import { calibrationOf } from "../calibrate/calibration.js";
import { type Fault, readTexts, type Texts } from "../form/texts.js";
import { Card, FileButton, Segments } from "../parts/controls.js";
import { FieldGroup, FieldList, type Form } from "../parts/fields.js";
import { FaultBox, Messages } from "../parts/messages.js";
import { describeCount, describePace, Status } from "../parts/progress-view.js";
import { useStore } from "../store.js";
import type { Question } from "../worker/analyst.js";
import type { Reading } from "../worker/data.js";
import { ANALYSES, type Analysis } from "./analyses.js";
import { FindingView } from "./finding-view.js";
import { commandOf, isSameQuestion, pickOptions } from "./question.js";
import { workbench } from "./workbench.js";

const NEEDS_TABLE = "This needs critical values: get them in step 2.";
const NEEDS_DATA = "The model cannot take the data yet: see step 1.";
const OUTDATED = "The data, the table or the options have changed since this was worked out.";
const LOOKS_AHEAD =
  "The table's null was fitted to all these data, so earlier dates know a little of their future. " +
  "The default null avoids that.";

function AnalysisBody({ model, data, analysis }: { model: Model; data: Reading; analysis: Analysis }) {
  const { name, command, fields, finerFields, usesTable, task } = analysis;
  const { files, analysisTexts, fittedNulls, weightsFile } = useStore(workbench);
  const calibration = useStore(calibrationOf(model));
  const { running, progress, input, result, fault } = useStore(task);
  const texts = analysisTexts[name] ?? {};
  const faults: Fault[] = [];
  const table = usesTable ? calibration.table : undefined;
  const typed = readTexts({ ...fields, ...finerFields }, texts, faults);
  const options = { ...(table && pickOptions(table, calibration.picked)), ...typed, ...analysis.fixed };
  const lack = usesTable && (data.unfit ? NEEDS_DATA : !table && NEEDS_TABLE);
  const { series, preparation, reading } = data;
  const takesWeights = "weights" in fields;
  const asked = {
    command,
    series,
    preparation,
    reading,
    table,
    options,
    weightsFile: takesWeights ? weightsFile : undefined,
  };
  const question: Question = { ...asked, commandLine: commandOf(asked, files) };
  const ready = !lack && faults.length === 0;
  const current = isSameQuestion(input, question);
  const quick = analysis.isQuick(texts);
  useEffect(() => {
    if (quick && ready && (running || !current)) task.run(question);
  }, [quick, ready, data, table, JSON.stringify(options)]);

  function edit(edited: Texts): void {
    const next = { ...texts, ...edited };
    // A quick answer must not wait behind a back-test.
    if (!quick && analysis.isQuick(next)) task.stop();
    workbench.set({ analysisTexts: { ...analysisTexts, [name]: next } });
    if ("weights" in edited) workbench.set({ weightsFile: undefined });
  }
  function takeWeights([file]: File[]): void {
    edit({ weights: "" });
    workbench.set({ weightsFile: file });
  }
  const form: Form = {
    texts,
    placeholders: weightsFile && { weights: weightsFile.name },
    faults: fault && current ? [...faults, fault] : faults,
    onEdit: edit,
  };
  const atField = Object.hasOwn({ ...fields, ...finerFields }, fault?.option ?? "");
  const earlier = ["rolling", "backtest", "at"].some((key) => key in (input?.options ?? {}));
  const looksAhead = earlier && fittedNulls.includes(JSON.stringify(input?.table?.model));
  return (
    <div class="stack" aria-busy={running}>
      <div class="run-bar">
        {running && !quick ? (
          <Status
            headline={progress ? describeCount(progress) : "Working"}
            details={progress ? describePace(progress) : []}
            share={progress ? progress.done / progress.total : "unknown"}
          />
        ) : (
          <p class="status">{analysis.summary}</p>
        )}
        {takesWeights && !running && (
          <FileButton name="weights-file" onFiles={takeWeights}>
            Open weights
          </FileButton>
        )}
        {!quick && (
          <button
            type="button"
            class="primary"
            disabled={!running && !ready}
            onClick={() => (running ? task.stop() : task.run(question))}
          >
            {running ? "Stop" : "Run"}
          </button>
        )}
      </div>
      {Object.keys(fields).length > 0 && <FieldList fields={fields} form={form} />}
      {finerFields && <FieldGroup title="More options" fields={finerFields} form={form} />}
      <Messages
        kind="note"
        lines={lack ? [lack] : result && !current && !running && (!quick || !ready) ? [OUTDATED] : []}
      />
      <FaultBox fault={current && !atField ? fault : undefined} />
      {result && input && !lack && (
        <>
          <Messages kind="warning" lines={looksAhead ? [LOOKS_AHEAD] : []} />
          <FindingView name={name} question={input} finding={result} known={data.warnings} />
        </>
      )}
    </div>
  );
}

export function AnalysisCard({ model, data }: { model: Model; data: Reading }) {
  const { analysis: chosen } = useStore(workbench);
  const offered = ANALYSES.filter(({ suits }) => suits(model));
  const analysis = offered.find(({ name }) => name === chosen) ?? offered[0];
  const picker = (
    <Segments
      label="Analysis"
      options={offered.map(({ name, label }) => ({ value: name, label }))}
      value={analysis.name}
      onChange={(name) => workbench.set({ analysis: name })}
    />
  );
  return (
    <Card title="Analysis" step={3} id="analysis" tools={picker}>
      <AnalysisBody key={`${model.name} ${analysis.name}`} model={model} data={data} analysis={analysis} />
    </Card>
  );
}

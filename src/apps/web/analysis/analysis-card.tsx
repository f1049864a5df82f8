import { useEffect, useState } from "preact/hooks";
import { calibrationOf } from "../calibrate/calibration.js";
import { Preview } from "../data/preview.js";
import { dataOptions, madeTables, reading, workbench } from "../data/workbench.js";
import { choices, modelInUse } from "../form/choices.js";
import type { Fault } from "../form/texts.js";
import { Card, Segments } from "../parts/controls.js";
import { FaultBox, Messages } from "../parts/messages.js";
import { describeCount, describePace, Status } from "../parts/progress-view.js";
import { useStore } from "../store.js";
import type { Question } from "../worker/analyst.js";
import type { Reading } from "../worker/data.js";
import { ANALYSES, type Analysis, analysesIn } from "./analyses.js";
import { FindingView } from "./finding-view.js";
import { isQuick, keyOf, questionOf } from "./question.js";

/** A question that is still being typed is not yet worked out. */
const TYPING_MS = 350;
const OUTDATED = "The data or the settings have changed since this was worked out.";
const SLOW = "This takes a while, so it waits for Run.";

/** The question that each analysis is at work on, and whether the user asked for it. */
const underWay = new Map<Analysis, { key: string; unasked: boolean }>();

function run(analysis: Analysis, question: Question, unasked: boolean): void {
  for (const other of ANALYSES) if (other === analysis || underWay.get(other)?.unasked) other.task.stop();
  underWay.set(analysis, { key: keyOf(question), unasked });
  analysis.task.run({ ...question, ...madeTables.state });
}

function Progress({ analysis }: { analysis: Analysis }) {
  const { progress } = useStore(analysis.task);
  if (!progress) return <Status headline="Working" details={[analysis.summary]} share="unknown" />;
  const doing = progress.unit.startsWith("replications") ? "Simulating series without a change" : "Working";
  const details = [describeCount(progress), ...describePace(progress)];
  return <Status headline={doing} details={details} share={progress.done / progress.total} />;
}

export function AnalysisCard({ analysis, data }: { analysis: Analysis; data: Reading }) {
  const { name, label, summary, task } = analysis;
  const state = useStore(choices);
  const calibration = useStore(calibrationOf(modelInUse(state)));
  const { running, input, result, fault } = useStore(task);
  const [stopped, setStopped] = useState("");
  useStore(workbench);
  const faults: Fault[] = [];
  const question = questionOf(analysis, data, faults);
  const key = keyOf(question);
  const isSettling = useStore(reading).running || (!!question.table && calibration.running);
  const ready = !isSettling && !data.unfit && faults.length + dataOptions().faults.length === 0;
  const current = !!input && keyOf(input) === key;
  const isAtWork = running && underWay.get(analysis)?.key === key;
  const isDue = ready && !current && !isAtWork && isQuick(question) && stopped !== key;
  useEffect(() => {
    if (running && !isAtWork && (current || underWay.get(analysis)?.unasked)) task.stop();
    if (!isDue) return undefined;
    const timer = setTimeout(() => run(analysis, question, true), input ? TYPING_MS : 0);
    return () => clearTimeout(timer);
  }, [isDue, key]);
  function stop(): void {
    setStopped(key);
    task.stop();
  }
  const offered = analysesIn(state).map(({ name, label }) => ({ value: name, label }));
  const picker = offered.length > 1 && (
    <Segments label="Analysis" options={offered} value={name} onChange={(analysis) => choices.set({ analysis })} />
  );
  const busy = running || isDue || isSettling;
  // A fault that no input caused, such as a lost GPU, may not come again.
  const waits = !busy && (!current || (!!fault && !fault.option));
  return (
    <Card title={label} id="analysis" busy={busy} tools={picker}>
      {(running || waits) && (
        <div class="run-bar">
          {running ? (
            <Progress analysis={analysis} />
          ) : (
            <p class="status">
              {summary} {ready && !isQuick(question) && SLOW}
            </p>
          )}
          <button
            type="button"
            class={running ? undefined : "primary"}
            disabled={!running && !ready}
            onClick={() => (running ? stop() : run(analysis, question, false))}
          >
            {running ? "Stop" : "Run"}
          </button>
        </div>
      )}
      <FaultBox fault={faults[0] ?? (current ? fault : undefined)} />
      <Messages kind="note" lines={result && waits ? [OUTDATED] : []} />
      {result && input ? (
        <FindingView name={name} question={input} finding={result} data={data} outdated={!current} />
      ) : (
        <Preview series={data.series} />
      )}
    </Card>
  );
}

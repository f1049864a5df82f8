import { useMemo } from "preact/hooks";
import { tableChart, tableReport } from "../../../calibration/table/index.js";
import { describeNull } from "../../../calibration/table/wording.js";
import { describeRule, ruleOf } from "../../../lcp/rules.js";
import type { RuleTable, Table } from "../../../lcp/table.js";
import { choices, editForm, formOf } from "../form/choices.js";
import { isPlanned, placeholdersOf } from "../form/plan.js";
import { ChartView } from "../parts/chart-view.js";
import { Card, FileButton } from "../parts/controls.js";
import { downloadsOf, TakeAway } from "../parts/downloads.js";
import type { Form } from "../parts/fields.js";
import { FaultBox, Messages } from "../parts/messages.js";
import { ModelPicker } from "../parts/model-picker.js";
import { SectionView } from "../parts/section-view.js";
import { useStore } from "../store.js";
import { type Calibration, calibrationOf, loadTable, pickedTable } from "./calibration.js";
import { Distributions } from "./distributions.js";
import { Introduction } from "./introduction.js";
import { FalseAlarms, GridPicker, RuleControls } from "./rule-controls.js";
import { RunBar } from "./run-bar.js";
import { Settings } from "./settings.js";

const CHANGED = "The settings have changed since this table was made. Calibrate to use them.";
const NO_DRAWS =
  "A saved table comes without its draws. Calibrate simulates them again, and then the rule can be moved.";

/** In a grid, a warning about one rule starts with that rule's name. */
function warningsOn({ tables, warnings }: Table, shown: RuleTable): string[] {
  const prefixOf = (table: RuleTable) => `${describeRule(ruleOf(table))}: `;
  return warnings
    .map((warning) => warning.replace(prefixOf(shown), ""))
    .filter((warning) => !tables.some((table) => warning.startsWith(prefixOf(table))));
}

function Results({ calibration, table }: { calibration: Calibration; table: Table }) {
  const { histograms, picked } = calibration.state;
  const [report, chart] = useMemo(() => [tableReport(table), tableChart(table)], [table]);
  // As tall as the table beside it.
  const tall = useMemo(() => ({ ...chart, panels: chart.panels.map((panel) => ({ ...panel, height: 1.2 })) }), [chart]);
  const ruleTable = pickedTable(table, picked);
  const { notes = [], ...section } = report.sections[table.tables.indexOf(ruleTable)];
  return (
    <>
      <Card title="Critical values" id="table" tools={<GridPicker calibration={calibration} table={table} />}>
        <p class="help lead">Null: {describeNull(table)}</p>
        <div class="pair">
          <ChartView chart={tall} />
          <SectionView section={{ ...section, heading: undefined, notes }} />
        </div>
        <Messages kind="warning" lines={warningsOn(table, ruleTable)} />
        <TakeAway
          downloads={downloadsOf(`${table.model.name}-table`, table, report, chart)}
          command={report.briefCommand ?? ""}
        />
      </Card>
      {histograms && <Distributions table={table} ruleTable={ruleTable} histograms={histograms} />}
    </>
  );
}

export function CalibrateView() {
  const { model } = useStore(choices);
  const calibration = calibrationOf(model);
  const { table, fileName, picked, running, notes, fault } = useStore(calibration);
  const texts = formOf(model);
  const plan = useMemo(() => calibration.plan, [model, texts]);
  const form: Form = {
    texts,
    placeholders: useMemo(() => placeholdersOf(model, plan.settings), [plan]),
    faults: plan.faults,
    onEdit: (edited) => editForm(model, edited),
  };
  const outdated = table && !running && !fileName && !isPlanned(table, plan);
  function startOnEnter(event: Event): void {
    event.preventDefault();
    if (!running) void calibration.start();
  }
  return (
    <main>
      <form class="side" aria-label="Settings" onSubmit={startOnEnter}>
        <input type="submit" hidden />
        <ModelPicker />
        <Settings key={model.name} model={model} form={form} />
        <FileButton name="table" accept=".json" onFiles={([file]) => loadTable(file)}>
          Load a saved table
        </FileButton>
      </form>
      <div class="results">
        <section class="card" id="run" aria-label="Calibration" aria-busy={running}>
          <RunBar calibration={calibration} plan={plan} />
          <FaultBox fault={fault ?? plan.faults.find(({ option }) => !option)} />
          <Messages kind="note" lines={[...notes, ...(outdated ? [CHANGED] : []), ...(fileName ? [NO_DRAWS] : [])]} />
          <div class="rule">
            <fieldset disabled={!!fileName} aria-label="Rule">
              <RuleControls model={model} form={form} />
            </fieldset>
            <FalseAlarms table={table} picked={picked} />
          </div>
        </section>
        {table ? (
          <Results calibration={calibration} table={table} />
        ) : (
          <Introduction lengths={model.ladder(plan.settings ?? model.resolve({})).lengths} />
        )}
      </div>
    </main>
  );
}

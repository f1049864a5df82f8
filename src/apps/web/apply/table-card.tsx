import { describeNull, percent } from "../../../calibration/table/wording.js";
import { describeRule, ruleOf } from "../../../lcp/rules.js";
import type { Model } from "../../../models/model.js";
import { calibrationOf, loadTable, pickedTable } from "../calibrate/calibration.js";
import { GridPicker } from "../calibrate/rule-controls.js";
import { CalibrationStatus } from "../calibrate/run-bar.js";
import { choices } from "../form/choices.js";
import { Card, FileButton } from "../parts/controls.js";
import { FaultBox } from "../parts/messages.js";
import { Status } from "../parts/progress-view.js";
import { useStore } from "../store.js";
import { calibrateForData, fitting, reading } from "./workbench.js";

const CHOICE = "Fit the null to look at the last date. For earlier dates take the default, which looks nothing ahead.";

/** The critical values that the analyses use, and the ways to get them. */
export function TableCard({ model }: { model: Model }) {
  useStore(choices);
  const calibration = calibrationOf(model);
  const { plan } = calibration;
  const { table, picked, running, fault } = useStore(calibration);
  const fit = useStore(fitting);
  const { result: data } = useStore(reading);
  const busy = running || fit.running;
  const ruleTable = table && pickedTable(table, picked);
  const disabled = !data || !!data.unfit || plan.faults.length > 0;
  const unmended = plan.faults[0] && { message: `On the Calibrate tab, ${plan.faults[0].message}` };
  function stop(): void {
    fitting.stop();
    void calibration.stop();
  }
  return (
    <Card
      title="Critical values"
      step={2}
      id="critical-values"
      busy={busy}
      tools={table && <GridPicker calibration={calibration} table={table} />}
    >
      <div class="run-bar">
        {fit.running ? (
          <Status headline="Finding the null" details={["It is calibrated next"]} share="unknown" />
        ) : table || running ? (
          <CalibrationStatus calibration={calibration} plan={plan} />
        ) : (
          <Status headline="No table yet" details={[CHOICE]} />
        )}
        <div class="buttons">
          <button
            type="button"
            class={table && !busy ? undefined : "primary"}
            disabled={!busy && disabled}
            onClick={() => (busy ? stop() : calibrateForData(model, true))}
          >
            {busy ? "Stop" : "Fit the null"}
          </button>
          {!busy && (
            <>
              <button type="button" disabled={disabled} onClick={() => calibrateForData(model, false)}>
                Default null
              </button>
              <FileButton name="table" accept=".json" onFiles={([file]) => loadTable(file)}>
                Load a table
              </FileButton>
            </>
          )}
        </div>
      </div>
      <FaultBox fault={fit.fault ?? fault ?? unmended} />
      {table && ruleTable && (
        <p class="help">
          Null: {describeNull(table)}. With the {ruleTable.rule === "level" && "rule of "}
          {describeRule(ruleOf(ruleTable))}, the false-alarm probability is {percent(ruleTable.falseAlarm)}.{" "}
          <a href="#calibrate">See the table</a>
        </p>
      )}
    </Card>
  );
}

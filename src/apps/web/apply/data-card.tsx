import { useMemo } from "preact/hooks";
import { counted } from "../../../base/wording.js";
import { SAMPLES } from "../../../data/samples.js";
import type { Series } from "../../../data/series.js";
import type { Model } from "../../../models/model.js";
import type { Chart, Mark } from "../../../output/plot/chart.js";
import type { Section } from "../../../output/report/report.js";
import { ChartView } from "../parts/chart-view.js";
import { Card, FileButton } from "../parts/controls.js";
import { DownloadButton } from "../parts/downloads.js";
import { FaultBox, Messages } from "../parts/messages.js";
import { Status } from "../parts/progress-view.js";
import { SectionView } from "../parts/section-view.js";
import { useStore } from "../store.js";
import type { Reading } from "../worker/data.js";
import { editDataOptions, openFiles, openSample, reading, workbench } from "./workbench.js";

const MAX_LINES = 10;
const MAX_POINTS = 4000;
const MAX_CHOICES = 60;

function Sources({ model }: { model: Model }) {
  const sample = SAMPLES[model.name];
  return (
    <div class="buttons">
      <FileButton name="data" multiple onFiles={openFiles}>
        Open a file
      </FileButton>
      {sample && (
        <button type="button" onClick={() => openSample(sample)}>
          Take a sample
        </button>
      )}
    </div>
  );
}

export function DropZone({ model }: { model: Model }) {
  const wanted =
    model.data.kind === "rates"
      ? "an interest rate"
      : `prices or returns of ${model.data.multivariate ? "several assets" : "an asset"}`;
  return (
    <section class="card drop-zone" aria-label="Data">
      <h2>Drop a data file here</h2>
      <p>
        For {model.name}, {wanted}: a row for each date, as CSV or a workbook. Several files are joined on date. They
        are read in this browser, and sent nowhere.
      </p>
      <Sources model={model} />
    </section>
  );
}

function previewOf({ dates, names = [], values, firstRow = 1 }: Series): Chart {
  const stride = Math.ceil(values[0].length / MAX_POINTS);
  const rows = Array.from({ length: Math.ceil(values[0].length / stride) }, (_, at) => at * stride);
  const x = rows.map((row) => dates?.[row] ?? firstRow + row);
  const marks = values
    .slice(0, MAX_LINES)
    .map((column, at): Mark => ({ type: "line", x, y: rows.map((row) => column[row]), label: names[at], thin: true }));
  const cuts = [stride > 1 && `one row in ${stride}`, values.length > MAX_LINES && `the first ${MAX_LINES} columns`];
  return {
    title: "The values as they are in the file",
    x: dates ? { type: "date" } : { label: "row" },
    panels: [{ y: {}, height: 0.5, marks }],
    caption: cuts.some(Boolean) ? `Only ${cuts.filter(Boolean).join(" of ")} can be shown.` : undefined,
  };
}

function columnsOf({ columns, first, last }: Reading["inspection"]): Section {
  return {
    columns: [{ heading: "Column" }, { heading: "First", format: "exact" }, { heading: "Last", format: "exact" }],
    rows: columns.map((name, at) => [name, first[at], last[at]]),
  };
}

function ColumnPicker({ model, inspection }: { model: Model; inspection: Reading["inspection"] }) {
  const { available, columns } = inspection;
  if (available.length < 2 || available.length > MAX_CHOICES) return null;
  function pick(name: string): void {
    const toggled = available.filter((other) => columns.includes(other) !== (other === name));
    const names = model.data.multivariate ? toggled : [name];
    // A name that a comma list cannot hold goes by its number.
    const items = names.map((each) => (/[,"]/.test(each) ? available.indexOf(each) + 1 : each));
    editDataOptions({ columns: items.join(",") });
  }
  return (
    <fieldset class="buttons" aria-label="Columns to use">
      {available.map((name) => (
        <button key={name} type="button" class="small" aria-pressed={columns.includes(name)} onClick={() => pick(name)}>
          {name}
        </button>
      ))}
    </fieldset>
  );
}

function describeRows({ inspection, series }: Reading): string[] {
  const { observations, from, to, dropped, frequency } = inspection;
  return [
    counted(observations, "observation"),
    series.dates ? `${from} to ${to}` : "no dates",
    frequency,
    dropped ? `${counted(dropped, "row")} dropped` : undefined,
  ].filter((part) => part !== undefined);
}

function HowItWasRead({ model, found }: { model: Model; found: Reading }) {
  const chart = useMemo(() => previewOf(found.series), [found]);
  return (
    <>
      <ColumnPicker model={model} inspection={found.inspection} />
      <FaultBox fault={found.unfit} />
      <div class="pair">
        <ChartView chart={chart} />
        <div class="stack">
          <div class="columns">
            <SectionView section={columnsOf(found.inspection)} />
          </div>
          <Messages kind="note" lines={found.notes} />
        </div>
      </div>
      <Messages kind="warning" lines={found.warnings} />
    </>
  );
}

export function DataCard({ model }: { model: Model }) {
  const { files, sample } = useStore(workbench);
  const { running, result, fault } = useStore(reading);
  const download = sample && { label: "CSV", fileName: sample.fileName, contents: () => files[0].text() };
  const details = result ? describeRows(result) : [running ? "Reading" : "Not read"];
  return (
    <Card title="Data" step={1} id="data" busy={running}>
      <div class="run-bar">
        <Status headline={files.map(({ name }) => name).join(", ")} details={details} />
        <Sources model={model} />
      </div>
      {download && (
        <p class="sample">
          <span>This sample is generated: {sample.truth}.</span> <DownloadButton download={download} />
        </p>
      )}
      <FaultBox fault={fault} />
      {result && <HowItWasRead model={model} found={result} />}
    </Card>
  );
}

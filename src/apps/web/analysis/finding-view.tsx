import { useMemo } from "preact/hooks";
import { jsonText } from "../../../output/report/json.js";
import { HOLDS_DATA } from "../calibrate/results.js";
import { isResampled } from "../form/plan.js";
import { ChartView } from "../parts/chart-view.js";
import { downloadsOf, FigureButtons, TakeAway } from "../parts/downloads.js";
import { Messages, Sentence } from "../parts/messages.js";
import { SectionView } from "../parts/section-view.js";
import type { Finding, Question } from "../worker/analyst.js";
import type { Reading } from "../worker/data.js";
import { tableFileName } from "./question.js";

interface FindingProps {
  name: string;
  question: Question;
  finding: Finding;
  /** Its notes and warnings stand higher on the page already. */
  data: Reading;
  outdated: boolean;
}

export function FindingView({ name, question, finding, data, outdated }: FindingProps) {
  const { model, commandLine: command } = question;
  const { json, report, chart, components, table = question.table } = finding;
  const stem = model ? `${model}-${name}` : name;
  const downloads = downloadsOf(stem, json, { ...report, command });
  if (components) downloads.push({ label: "Components", fileName: "components.csv", contents: () => components });
  if (table) downloads.push({ label: "Table", fileName: tableFileName(table), contents: () => jsonText(table) });
  const figure = useMemo(() => ({ ...chart, command }), [chart, command]);
  const { lead = finding.answer } = report;
  const shown = [lead, ...report.context, ...report.sections.flatMap(({ notes = [] }) => notes), ...data.notes].join(
    "\n",
  );
  const { notes = [] } = json as { notes?: string[] };
  return (
    <div class={outdated ? "stack finding outdated" : "stack finding"}>
      {lead && (
        <p class="answer">
          <Sentence text={lead} />
        </p>
      )}
      <Messages kind="warning" lines={report.warnings?.filter((warning) => !data.warnings.includes(warning))} />
      <ChartView chart={chart} caption={model || report.context.includes(chart.caption ?? "") ? "" : chart.caption} />
      <div class="run-bar">
        <div class="status">
          <h3>{report.title}</h3>
          {report.context.map((line) => (
            <p key={line} class="help">
              <Sentence text={line} />
            </p>
          ))}
        </div>
        <FigureButtons stem={stem} chart={figure} />
      </div>
      <div class="sections">
        {report.sections.map((section, at) => (
          <SectionView key={at} section={section} />
        ))}
      </div>
      <Messages kind="note" lines={notes.filter((note) => !shown.includes(note))} />
      <TakeAway
        downloads={downloads}
        command={command}
        remark={isResampled(table) ? `The file “Table” ${HOLDS_DATA}` : undefined}
      />
    </div>
  );
}

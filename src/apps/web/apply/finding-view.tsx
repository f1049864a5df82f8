import { jsonText } from "../../../output/report/json.js";
import { ChartView } from "../parts/chart-view.js";
import { type Download, downloadsOf, TakeAway } from "../parts/downloads.js";
import { Messages } from "../parts/messages.js";
import { SectionView } from "../parts/section-view.js";
import type { Finding, Question } from "../worker/analyst.js";
import { tableFileName } from "./question.js";

interface FindingProps {
  name: string;
  question: Question;
  finding: Finding;
  /** Warnings that stand higher on the page already. */
  known: string[];
}

export function FindingView({ name, question: { table, commandLine: command }, finding, known }: FindingProps) {
  const { json, report, chart, components } = finding;
  const stem = table ? `${table.model.name}-${name}` : name;
  const downloads: Download[] = downloadsOf(stem, json, { ...report, command }, { ...chart, command });
  if (components) downloads.push({ label: "Components", fileName: "components.csv", contents: () => components });
  if (table) downloads.push({ label: "Table", fileName: tableFileName(table), contents: () => jsonText(table) });
  return (
    <div class="stack finding">
      <div>
        <h3>{report.title}</h3>
        {chart.subtitle && !report.context.includes(chart.subtitle) && <p>{chart.subtitle}</p>}
        {report.context.map((line) => (
          <p key={line} class="help">
            {line}
          </p>
        ))}
      </div>
      <ChartView chart={chart} caption={report.context.includes(chart.caption ?? "") || table ? "" : chart.caption} />
      <Messages kind="warning" lines={report.warnings?.filter((warning) => !known.includes(warning))} />
      <div class="sections">
        {report.sections.map((section, at) => (
          <SectionView key={at} section={section} />
        ))}
      </div>
      <TakeAway downloads={downloads} command={command} />
    </div>
  );
}

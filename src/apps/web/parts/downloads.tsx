import type { Chart } from "../../../output/plot/chart.js";
import { renderChart } from "../../../output/plot/index.js";
import { type Report, renderReport } from "../../../output/report/index.js";
import { jsonText } from "../../../output/report/json.js";
import { CopyButton } from "./controls.js";

const LINK_LIFE_MS = 60_000;

export interface Download {
  label: string;
  fileName: string;
  contents(): string | Promise<string>;
}

export async function save({ fileName, contents }: Omit<Download, "label">): Promise<void> {
  const href = URL.createObjectURL(new Blob([await contents()], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}

/** A result in each format that the command line writes. */
export function downloadsOf(stem: string, json: unknown, report: Report, chart: Chart): Download[] {
  return [
    { label: "JSON", fileName: `${stem}.json`, contents: () => jsonText(json) },
    { label: "CSV", fileName: `${stem}.csv`, contents: () => renderReport(report, "csv") },
    { label: "Markdown", fileName: `${stem}.md`, contents: () => renderReport(report, "md") },
    { label: "LaTeX", fileName: `${stem}.tex`, contents: () => renderReport(report, "tex") },
    { label: "Text", fileName: `${stem}.txt`, contents: () => renderReport(report, "text") },
    { label: "SVG plot", fileName: `${stem}.svg`, contents: () => renderChart(chart) },
  ];
}

export function DownloadButton({ download }: { download: Download }) {
  return (
    <button type="button" class="small download" title={`Download ${download.fileName}`} onClick={() => save(download)}>
      {download.label}
    </button>
  );
}

export function TakeAway({ downloads, command }: { downloads: Download[]; command: string }) {
  return (
    <div class="take-away">
      <div class="buttons">
        {downloads.map((download) => (
          <DownloadButton key={download.label} download={download} />
        ))}
      </div>
      <div class="command">
        <code>{command}</code>
        <CopyButton text={() => command}>Copy command</CopyButton>
      </div>
    </div>
  );
}

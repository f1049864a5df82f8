import { useMemo, useState } from "preact/hooks";
import type { RuleTable, Table } from "../../../lcp/table.js";
import { ChartView } from "../parts/chart-view.js";
import { Card } from "../parts/controls.js";
import { FigureButtons } from "../parts/downloads.js";
import type { Histogram } from "../worker/histograms.js";
import { distributionChart, FLOOR, outlineOf } from "./distribution-chart.js";

const [WIDTH, HEIGHT] = [100, 40];

function Thumbnail({ histogram, criticalValue }: { histogram: Histogram; criticalValue: number }) {
  const { edges, counts } = histogram;
  const [left, right] = [Math.min(edges[0], criticalValue), Math.max(edges[edges.length - 1], criticalValue)];
  const across = (value: number) => (WIDTH * (value - left)) / (right - left);
  const top = Math.log(Math.max(...counts) / FLOOR);
  function path(from: number, to: number): string | undefined {
    const { x, y } = outlineOf(histogram, from, to);
    const corners = x.map((value, at) => `L${across(value)},${HEIGHT * (1 - Math.log(y[at] / FLOOR) / top)}`);
    return x.length > 0 ? `M${across(x[0])},${HEIGHT}${corners.join("")}V${HEIGHT}z` : undefined;
  }
  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
      <path class="below" d={path(-Infinity, criticalValue)} />
      <path class="above" d={path(criticalValue, Infinity)} />
      <path class="limit" d={`M${across(criticalValue)},0V${HEIGHT}`} />
    </svg>
  );
}

export function Distributions(props: { table: Table; ruleTable: RuleTable; histograms: Histogram[] }) {
  const { table, ruleTable, histograms } = props;
  const [wanted, setWanted] = useState(0);
  const shown = Math.min(wanted, histograms.length - 1);
  const chart = useMemo(() => distributionChart(table, ruleTable.steps[shown], histograms[shown]), [ruleTable, shown]);
  const stem = `${table.model.name}-null-step-${shown + 1}`;
  return (
    <Card title="Null distributions" id="distributions" tools={<FigureButtons stem={stem} chart={chart} />}>
      <div class="pair">
        <ChartView chart={chart} />
        <div class="thumbnails" role="radiogroup" aria-label="Step">
          {ruleTable.steps.map(({ step, criticalValue }, at) => (
            <label key={step}>
              <input type="radio" name="step" checked={at === shown} onChange={() => setWanted(at)} />
              <Thumbnail histogram={histograms[at]} criticalValue={criticalValue} />
              Step {step}
            </label>
          ))}
        </div>
      </div>
    </Card>
  );
}

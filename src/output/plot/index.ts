import { createDocument } from "#platform";
import type { Chart, ChartOptions } from "./chart.js";

export type * from "./chart.js";

/** A standalone SVG, with no script, style sheet or link in it. The plotting library is loaded on the first call. */
export async function renderChart(chart: Chart, options: ChartOptions = {}): Promise<string> {
  const [{ drawChart }, document] = await Promise.all([import("./draw.js"), createDocument()]);
  return drawChart(chart, options, document);
}

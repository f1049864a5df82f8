import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Chart, ChartOptions } from "../../../output/plot/chart.js";
import { renderChart } from "../../../output/plot/index.js";
import { latestOnly, Store, useStore } from "../store.js";

const darkness = matchMedia("(prefers-color-scheme: dark)");
const scheme = new Store({ dark: darkness.matches });
darkness.addEventListener("change", ({ matches }) => scheme.set({ dark: matches }));

/** A chart at the width that it is given. Its title and caption are left to the page, where they wrap as text. */
export function ChartView({ chart, caption = chart.caption }: { chart: Chart; caption?: string }) {
  const holder = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const { dark } = useStore(scheme);
  const draw = useMemo(
    () =>
      latestOnly(async ([bare, options]: [Chart, ChartOptions]) => {
        const svg = await renderChart(bare, options).catch(() => "The plot could not be drawn.");
        // The renderer escapes all text.
        if (holder.current) holder.current.innerHTML = svg;
        holder.current?.querySelector("svg > title")?.remove();
      }),
    [],
  );
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const bare = { ...chart, title: "", subtitle: undefined, caption: undefined };
    if (width > 0) draw([bare, { width, theme: dark ? "dark" : "light" }]);
  }, [chart, width, dark]);
  return (
    <figure class="chart">
      <div ref={holder} role="img" aria-label={chart.title} />
      {caption && <figcaption>{caption}</figcaption>}
    </figure>
  );
}

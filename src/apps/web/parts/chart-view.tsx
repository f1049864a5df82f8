import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Chart, ChartOptions } from "../../../output/plot/chart.js";
import { renderChart } from "../../../output/plot/index.js";
import { inWords } from "../form/known-fields.js";
import { latestOnly, Store, useStore } from "../store.js";
import type { Hover, Spot } from "./hover.js";

const darkness = matchMedia("(prefers-color-scheme: dark)");
const scheme = new Store({ dark: darkness.matches });
darkness.addEventListener("change", ({ matches }) => scheme.set({ dark: matches }));

const MOVES: Record<string, [steps: number, panels: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** It keeps to the roomier side of its line. */
function Tip({ spot: { left, top, height, heading, lines }, width }: { spot: Spot; width: number }) {
  const side = left > width / 2 ? { right: `${width - left}px` } : { left: `${left}px` };
  return (
    <>
      <i class="crosshair" style={{ left: `${left}px`, top: `${top}px`, height: `${height}px` }} />
      <div class="tip" role="status" style={{ ...side, top: `${top}px` }}>
        <strong>{heading}</strong>
        {lines.map(([label, value]) => (
          <p key={label}>
            <span class="aside">{label}</span> <span>{value}</span>
          </p>
        ))}
      </div>
    </>
  );
}

/** A chart at the width that it is given. Its title and caption are left to the page, where they wrap as text. */
export function ChartView({ chart, caption = chart.caption }: { chart: Chart; caption?: string }) {
  const holder = useRef<HTMLDivElement>(null);
  const hover = useRef<Hover | undefined>(undefined);
  const [width, setWidth] = useState(0);
  const [spot, setSpot] = useState<Spot>();
  const { dark } = useStore(scheme);
  const draw = useMemo(
    () =>
      latestOnly(async ([bare, options]: [Chart, ChartOptions]) => {
        const drawn = await Promise.all([renderChart(bare, options), import("./hover.js")]).catch(() => undefined);
        if (!holder.current) return;
        // The renderer escapes all text.
        holder.current.innerHTML = drawn?.[0] ?? "The plot could not be drawn.";
        holder.current.querySelector("svg > title")?.remove();
        hover.current = drawn && new drawn[1].Hover(bare, holder.current);
        setSpot(undefined);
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
  const point = (event: PointerEvent) => setSpot(hover.current?.atPointer(event));
  function move(event: KeyboardEvent): void {
    if (event.key === "Escape") setSpot(undefined);
    if (!MOVES[event.key]) return;
    event.preventDefault();
    const [steps, panels] = MOVES[event.key];
    setSpot((from) => hover.current?.moved(from, event.shiftKey ? 20 * steps : steps, panels));
  }
  return (
    <figure class="chart">
      <div
        ref={holder}
        role="img"
        aria-label={chart.title}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys read its values
        tabIndex={0}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType !== "touch" && setSpot(undefined)}
        onKeyDown={move}
        onBlur={() => setSpot(undefined)}
      />
      {spot && <Tip spot={spot} width={width} />}
      {caption && <figcaption>{inWords(caption)}</figcaption>}
    </figure>
  );
}

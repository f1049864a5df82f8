// Finds the panel under the pointer in a drawn chart. It is loaded with the plotting library.
import type { Chart } from "../../../output/plot/chart.js";
import { INSET, TOP } from "../../../output/plot/draw.js";
import { PanelReader, type Readout } from "./readout.js";

/** A readout, and where its line stands in the holder, in pixels. */
export interface Spot extends Readout {
  panel: number;
  left: number;
  top: number;
  height: number;
}

export class Hover {
  private readonly readers: PanelReader[] = [];

  constructor(
    private readonly chart: Chart,
    private readonly holder: HTMLElement,
  ) {}

  /** Each panel's plotting area on the screen, told from the line along its foot. */
  private areas(): DOMRect[] {
    return Array.from(this.holder.querySelectorAll<SVGLineElement>('line[aria-label="frame"]'), (line) => {
      const { x1, x2, y1 } = line;
      const matrix = line.getScreenCTM() ?? undefined;
      const from = new DOMPoint(x1.baseVal.value + INSET, TOP).matrixTransform(matrix);
      const to = new DOMPoint(x2.baseVal.value - INSET, y1.baseVal.value).matrixTransform(matrix);
      return new DOMRect(from.x, from.y, to.x - from.x, to.y - from.y);
    });
  }

  private spot(panel: number, share: number, steps = 0): Spot | undefined {
    const area = this.areas()[panel];
    if (!area) return undefined;
    this.readers[panel] ??= new PanelReader(this.chart, panel);
    const readout = this.readers[panel].read(share, steps);
    const { left, top } = this.holder.getBoundingClientRect();
    return (
      readout && {
        ...readout,
        panel,
        left: area.left + readout.share * area.width - left,
        top: area.top - top,
        height: area.height,
      }
    );
  }

  atPointer({ clientX, clientY }: PointerEvent): Spot | undefined {
    const areas = this.areas();
    const panel = areas.findIndex(({ top, bottom }) => clientY >= top && clientY <= bottom + TOP);
    return panel < 0 ? undefined : this.spot(panel, (clientX - areas[panel].left) / areas[panel].width);
  }

  /** The first key starts at the right end of the top panel. */
  moved(from: Spot | undefined, steps: number, panels: number): Spot | undefined {
    return from ? (this.spot(from.panel + panels, from.share, steps) ?? from) : this.spot(0, 1);
  }
}

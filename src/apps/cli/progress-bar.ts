import { formatDuration, type Progress } from "../../base/progress.js";

const BAR_CELLS = 20;
const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5000;

function describe({ unit, done, total, perSecond, secondsLeft }: Progress): string {
  const count = `${done.toLocaleString("en-US")} of ${total.toLocaleString("en-US")} ${unit}`;
  if (secondsLeft === undefined) return count;
  const rate = perSecond.toLocaleString("en-US", { maximumSignificantDigits: 3 });
  return `${count}, ${rate}/s, ${formatDuration(secondsLeft)} left`;
}

/** Redraws one line on a terminal. Into a file or pipe it writes a plain line now and then. */
export class ProgressBar {
  private shownAt = performance.now();
  private visible = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  show(progress: Progress): void {
    const { stream } = this;
    const now = performance.now();
    if (now - this.shownAt < (stream.isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.shownAt = now;
    if (!stream.isTTY) {
      stream.write(`${describe(progress)}\n`);
      return;
    }
    const filled = Math.round(BAR_CELLS * Math.min(1, progress.done / progress.total));
    const line = `${"█".repeat(filled).padEnd(BAR_CELLS, "░")} ${describe(progress)}`;
    stream.write(`\r${line.slice(0, (stream.columns || 80) - 1)}\x1b[K`);
    this.visible = true;
  }

  clear(): void {
    if (this.visible) this.stream.write("\r\x1b[K");
    this.visible = false;
  }
}

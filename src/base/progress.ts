export interface Progress {
  /** What is being counted, such as "replications" or "dates". */
  unit: string;
  done: number;
  total: number;
  perSecond: number;
  /** Undefined until a rate has been measured. */
  secondsLeft: number | undefined;
}

/** What every long-running function accepts. */
export interface RunControl {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Hears of each choice made on the caller's behalf, such as the units of the data. */
  onNote?: (note: string) => void;
}

/** Returns a function to call with the count done so far, which reports it with the rate and the time left. */
export function trackProgress(
  unit: string,
  total: number,
  control: RunControl,
  doneBefore = 0,
): (done: number) => void {
  const began = performance.now();
  return (done) => {
    const perSecond = (1000 * (done - doneBefore)) / Math.max(performance.now() - began, 1e-3);
    const secondsLeft = perSecond > 0 ? (total - done) / perSecond : undefined;
    control.onProgress?.({ unit, done, total, perSecond, secondsLeft });
  };
}

/** Settles like `work`, or as soon as `signal` fires. The work itself is not stopped. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

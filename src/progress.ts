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

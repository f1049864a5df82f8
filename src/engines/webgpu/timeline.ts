import type { DeviceActivity } from "../backend.js";

/** In seconds. */
export interface SubmitTime {
  /** Not counting the wait in the queue. Submits that are reported together share their time unevenly. */
  own: number;
  roundTrip: number;
}

/** Times a queue's submits from the host, since timestamp queries are optional. */
export class Timeline {
  readonly activity: DeviceActivity = {
    dispatches: 0,
    mostThreadsInDispatch: 0,
    bytesReadBack: 0,
    longestSubmitSeconds: 0,
    busySeconds: 0,
    waitingSeconds: 0,
  };
  private outstanding = 0;
  private lastDone: number | undefined;

  constructor(private readonly queue: GPUQueue) {}

  async submit(commands: GPUCommandBuffer): Promise<SubmitTime> {
    const { activity } = this;
    const submitted = performance.now() / 1000;
    if (this.outstanding++ === 0) activity.waitingSeconds += submitted - (this.lastDone ?? submitted);
    this.queue.submit([commands]);
    await this.queue.onSubmittedWorkDone();
    const done = performance.now() / 1000;
    const seconds = done - Math.max(submitted, this.lastDone ?? submitted);
    this.outstanding--;
    this.lastDone = done;
    activity.busySeconds += seconds;
    activity.longestSubmitSeconds = Math.max(activity.longestSubmitSeconds, seconds);
    return { own: seconds, roundTrip: done - submitted };
  }
}

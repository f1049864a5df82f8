import { DeviceLostError, EngineError, InputError } from "../base/errors.js";
import { unlessAborted } from "../base/progress.js";
import { STATUS } from "../lcp/layout.js";
import { layoutOf, type Sampler } from "../models/model.js";
import type { Backend, BackendInfo, DeviceActivity, Job, Range, Simulator } from "./backend.js";
import { BatchQueue, type Receiver } from "./batches.js";
import { openBest, openNamed } from "./choose.js";
import { drive } from "./drive.js";
import type { EngineOptions } from "./options.js";
import { compareWithCpu, hasFailed } from "./self-test.js";

/** Losses in a row, with no batch finished between them, before a run gives up. */
const MAX_FRUITLESS_LOSSES = 3;

export interface SimulateControl {
  signal?: AbortSignal;
  /** Called with 0 once the engine is ready, and then after every batch. */
  onDone?: (replications: number) => void;
}

interface Prepared {
  job: Job;
  simulator: Simulator;
  batch: { size: number; fixed: boolean };
}

/** Dropping a failed draw would bias the very tail that is being measured, so the CPU simulates it again. */
function redoOnCpu(job: Job, width: number): (range: Range, rows: Float32Array) => void {
  let sample: Sampler | undefined;
  return ({ first, count }, rows) => {
    for (let row = 0; row < count; row++) {
      if (!hasFailed(rows, row * width, width)) continue;
      sample ??= job.model.sampler(job.settings, job.key, job.resampled);
      rows.set(sample(first + row, 1), row * width);
      rows[(row + 1) * width - 1] += STATUS.REDONE_ON_CPU;
    }
  };
}

/**
 * Ranges of replications in, draws out. It starts nothing until the first call to `simulate`, runs such calls one
 * after another, and keeps its threads or its browser until it is closed.
 */
export class Engine {
  /** Known once something has been simulated. */
  info: BackendInfo | undefined;
  readonly warnings: string[] = [];
  private backend: Backend | undefined;
  private prepared: Prepared | undefined;
  private readonly selfTested = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();

  /** `open` stands in for the choice of a backend. */
  constructor(
    private readonly options: EngineOptions = {},
    private readonly open?: () => Promise<Backend>,
  ) {
    const { engine = "auto", device } = options;
    if (device && engine !== "auto" && engine !== "webgpu") {
      throw new InputError(`a device goes with the webgpu engine, not with ${engine}`, "device");
    }
  }

  /** Resolves to the seconds from the first batch to the last. */
  simulate(job: Job, ranges: Range[], receive: Receiver, control: SimulateControl = {}): Promise<number> {
    const running = this.turn.then(() => this.simulateNow(job, ranges, receive, control));
    this.turn = running.catch(() => {});
    return running;
  }

  /** What the device has done for the latest job, on engines that count it. */
  async activity(): Promise<DeviceActivity | undefined> {
    return this.prepared?.simulator.activity?.();
  }

  async close(): Promise<void> {
    const { backend, prepared } = this;
    this.backend = undefined;
    this.prepared = undefined;
    this.selfTested.clear();
    // Closing a backend frees all that it made, but a caller's own device stays open.
    if (this.options.device) await prepared?.simulator.release();
    await backend?.close();
  }

  private async simulateNow(job: Job, ranges: Range[], receive: Receiver, control: SimulateControl): Promise<number> {
    const { signal, onDone } = control;
    const width = layoutOf(job).columns.length;
    const queue = new BatchQueue(ranges, width, receive);
    let seconds = 0;
    for (let losses = 0; queue.done < queue.total; ) {
      const doneBefore = queue.done;
      let began: number | undefined;
      try {
        const { simulator, batch } = await this.prepare(job, signal);
        const mend = this.info?.name === "cpu" ? () => {} : redoOnCpu(job, width);
        onDone?.(queue.done);
        began = performance.now();
        await drive(simulator, queue, { batch, mend, signal, onBatch: () => onDone?.(queue.done) });
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof DeviceLostError)) throw error;
        losses = queue.done > doneBefore ? 1 : losses + 1;
        if (this.options.device || losses > MAX_FRUITLESS_LOSSES) {
          throw new EngineError(`the GPU was lost and could not be regained (${error.message}); try --engine cpu`);
        }
        await this.close();
      }
      if (began !== undefined) seconds += (performance.now() - began) / 1000;
    }
    return seconds;
  }

  private async prepare(job: Job, signal: AbortSignal | undefined): Promise<Prepared> {
    signal?.throwIfAborted();
    if (this.prepared?.job === job) return this.prepared;
    await this.prepared?.simulator.release();
    this.prepared = undefined;
    this.backend ??= await this.openBackend(job);
    const { backend } = this;
    this.info = { name: backend.name, device: backend.device, software: backend.software };
    const simulator = await unlessAborted(backend.prepare(job), signal);
    if (backend.name !== "cpu" && !this.selfTested.has(job.settings.name)) {
      await unlessAborted(compareWithCpu(backend, simulator, job), signal);
      this.selfTested.add(job.settings.name);
    }
    const { batchSize } = this.options;
    const firstSize = Math.ceil(job.model.defaults.blockSize / 32);
    this.prepared = { job, simulator, batch: { size: batchSize ?? firstSize, fixed: batchSize !== undefined } };
    return this.prepared;
  }

  private openBackend(job: Job): Promise<Backend> {
    if (this.open) return this.open();
    // After a loss the same engine is opened again, so that all of a run's draws come from one.
    const name = this.info?.name ?? (this.options.device ? "webgpu" : (this.options.engine ?? "auto"));
    if (name !== "auto") return openNamed(name, this.options);
    return openBest(job, this.options, (warning) => this.warnings.push(warning));
  }
}

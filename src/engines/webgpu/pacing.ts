import type { GpuProgram } from "../../models/gpu-program.js";
import { HEADER_BYTES } from "./slot.js";
import type { SubmitTime } from "./timeline.js";

export const SUBMIT_SECONDS = 0.075;
/** Work grows only so far that it stays under this, had all of its round trip been work. Windows resets a GPU at 2 s. */
const SAFE_SECONDS = 0.75;
/** A resumable pass keeps its submits short by itself, but progress shows only when its batch ends. */
const CHAIN_SECONDS = 1;
/** The smallest binding that every device allows, here for all of a batch's buffers together. */
const BATCH_BYTES = 128 * 2 ** 20 - HEADER_BYTES;
const MAX_WORKGROUPS = 65_535;
const MAX_REPLICATIONS = 100_000;
const MAX_BUDGET = 2 ** 24;

export function largestBatchOf(program: GpuProgram, rowBytes: number): number {
  const bytes = program.buffers.reduce((sum, plan) => sum + ("data" in plan ? 0 : plan.bytesPerReplication), rowBytes);
  const widest = program.passes.map((pass) => MAX_WORKGROUPS * pass.replicationsPerWorkgroup);
  return Math.max(1, Math.min(MAX_REPLICATIONS, Math.floor(BATCH_BYTES / bytes), ...widest));
}

/** As many replications as need no more workgroups than a single one does. */
export function smallestBatchOf({ passes }: GpuProgram): number {
  return Math.min(...passes.map((pass) => pass.replicationsPerWorkgroup));
}

/**
 * By how much to scale the work of a submit that took this long. `floor` is what an empty submit takes: Firefox reports
 * finished work only every 100 ms, and no cut in the work would shorten that.
 */
export function scaleFor({ own, roundTrip }: SubmitTime, floor: number): number {
  const wanted = SUBMIT_SECONDS / Math.max(own - floor, 1e-3);
  return Math.min(wanted, Math.max(1, SAFE_SECONDS / roundTrip));
}

/** Chooses a batch size from the times of finished batches, the self-test's first. */
export class BatchSize {
  ideal: number | undefined;
  /** Until a device is full, a chain takes the same time however many run beside it. */
  private firstChainSeconds: number | undefined;

  /** A single chain fills a `software` adapter. */
  constructor(
    private readonly smallest: number,
    private readonly software: boolean,
  ) {}

  /** `scale` is what the passes that cannot pause ask for, and `chainSeconds` what the others took. */
  learn(count: number, scale: number, chainSeconds: number): void {
    this.firstChainSeconds ??= chainSeconds;
    const whenFull = this.software ? 0 : 2 * this.firstChainSeconds;
    const least = chainSeconds > whenFull ? Math.min(scale, Math.max(CHAIN_SECONDS, whenFull) / chainSeconds) : scale;
    const ideal = Math.max(this.smallest, Math.floor(count * least));
    // A small batch that was quick says nothing against a larger one.
    this.ideal = least < 1 ? ideal : Math.max(ideal, this.ideal ?? 0);
  }
}

/** The work that a thread of a resumable pass may do in a dispatch. */
export class Budget {
  /** The batch size at which `units` was found. */
  private count = 1;

  constructor(private units: number) {}

  /** A larger batch shares the same work, since the device may have been full already. */
  for(count: number): number {
    return Math.max(1, Math.round(this.units * Math.min(1, this.count / count)));
  }

  set(units: number, count: number): void {
    this.units = Math.min(Math.max(units, 1), MAX_BUDGET);
    this.count = count;
  }
}

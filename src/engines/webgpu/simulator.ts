import { DeviceLostError, EngineError, messageOf } from "../../base/errors.js";
import type { PhiloxKey } from "../../base/numeric/philox.js";
import type { GpuProgram } from "../../models/gpu-program.js";
import type { DeviceActivity, Pacing, Range, Simulator } from "../backend.js";
import { type CompiledProgram, compileProgram } from "./compile.js";
import { Slot } from "./slot.js";
import { Timeline } from "./timeline.js";

/** Three batches hide a read-back, which takes about 100 ms in Firefox. */
const LANES = 3;
const SUBMIT_SECONDS = 0.075;
/** A resumable program keeps its submits short by itself, so its batches can be long enough to fill a device. */
const RESUMABLE_BATCH_SECONDS = 1;
/** The smallest binding that every device allows, here for all of a batch's buffers together. */
const BATCH_BYTES = 128 * 2 ** 20;
const MAX_WORKGROUPS = 65_535;
const MAX_REPLICATIONS = 100_000;
const MAX_BUDGET = 2 ** 24;

export function largestBatchOf(program: GpuProgram, rowBytes: number): number {
  const bytes = program.buffers.reduce((sum, plan) => sum + ("data" in plan ? 0 : plan.bytesPerReplication), rowBytes);
  let count = Math.max(1, Math.min(MAX_REPLICATIONS, Math.floor(BATCH_BYTES / bytes)));
  const tooWide = () => program.passes.some((pass) => Math.max(...pass.workgroups(count)) > MAX_WORKGROUPS);
  while (count > 1 && tooWide()) count >>= 1;
  return count;
}

/** As many replications as need no more workgroups than a single one does. */
function smallestBatchOf({ passes }: GpuProgram): number {
  const fits = (count: number) => passes.every(({ workgroups }) => `${workgroups(count)}` === `${workgroups(1)}`);
  return [256, 128, 64, 32].find(fits) ?? 1;
}

/** Runs a program's passes on batches of replications, and reads the rows back. */
export class WebGpuSimulator implements Simulator {
  readonly pacing: Pacing;
  private readonly timeline: Timeline;
  private readonly freeSlots: Slot[] = [];
  private readonly budgets: number[];
  private released = false;

  static async create(device: GPUDevice, program: GpuProgram, width: number, key: PhiloxKey) {
    return new WebGpuSimulator(device, program, await compileProgram(device, program), 4 * width, key);
  }

  private constructor(
    private readonly device: GPUDevice,
    private readonly program: GpuProgram,
    private readonly compiled: CompiledProgram,
    private readonly rowBytes: number,
    private readonly key: PhiloxKey,
  ) {
    const batchSeconds = program.passes.some((pass) => pass.resumable) ? RESUMABLE_BATCH_SECONDS : SUBMIT_SECONDS;
    this.pacing = {
      lanes: LANES,
      largestBatch: largestBatchOf(program, rowBytes),
      smallestBatch: smallestBatchOf(program),
      targetSeconds: LANES * batchSeconds,
    };
    this.timeline = new Timeline(device.queue);
    this.budgets = program.passes.map((pass) => pass.resumable?.firstBudget ?? 0);
  }

  run(range: Range): Promise<Float32Array> {
    return this.runBatch(range, (mapped) => new Float32Array(mapped.slice(0)));
  }

  runToBlob(range: Range): Promise<Blob> {
    return this.runBatch(range, (mapped) => new Blob([mapped]));
  }

  private async runBatch<Rows>(range: Range, keep: (mapped: ArrayBuffer) => Rows): Promise<Rows> {
    let slot: Slot | undefined;
    try {
      slot = await this.takeSlot(range.count);
      return await this.runPasses(slot, range, keep);
    } catch (error) {
      // Calls on a lost device raise no validation error: its read-backs just fail.
      throw error instanceof EngineError ? error : new DeviceLostError(messageOf(error));
    } finally {
      if (this.released) slot?.destroy();
      else if (slot) this.freeSlots.push(slot);
    }
  }

  async activity(): Promise<DeviceActivity> {
    return { ...this.timeline.activity };
  }

  async release(): Promise<void> {
    this.released = true;
    for (const slot of this.freeSlots.splice(0)) slot.destroy();
  }

  private async takeSlot(count: number): Promise<Slot> {
    const free = this.freeSlots.pop();
    if (free && free.capacity >= count) return free;
    free?.destroy();
    const capacity = Math.max(count, Math.min(2 * count, this.pacing.largestBatch));
    return this.checked(() => new Slot(this.device, this.compiled.layout, this.program, this.rowBytes, capacity));
  }

  /** A refused command leaves zeros behind, which would pass for draws, so every call is checked. */
  private async checked<Result>(calls: () => Result): Promise<Awaited<Result>> {
    const { device } = this;
    device.pushErrorScope("out-of-memory");
    device.pushErrorScope("validation");
    const started = calls();
    const [result, ...errors] = await Promise.all([started, device.popErrorScope(), device.popErrorScope()]);
    const error = errors.find(Boolean);
    if (error) throw new EngineError(`the GPU refused a batch: ${error.message.split("\n")[0]}`);
    return result;
  }

  private async runPasses<Rows>(slot: Slot, range: Range, keep: (mapped: ArrayBuffer) => Rows): Promise<Rows> {
    const bytes = range.count * this.rowBytes;
    let encoder = this.device.createCommandEncoder();
    for (const buffer of [slot.draws, ...slot.scratch]) encoder.clearBuffer(buffer);
    for (const [index, pass] of this.program.passes.entries()) {
      if (!pass.resumable) {
        this.encodePass(encoder, slot, index, range.count);
        continue;
      }
      await this.submit(encoder, slot, range, 0);
      while (await this.resume(slot, index, range)) {
        if (this.released) throw new EngineError("the run was stopped");
      }
      encoder = this.device.createCommandEncoder();
    }
    encoder.copyBufferToBuffer(slot.draws, 0, slot.readBack, 0, bytes);
    const [, rows] = await Promise.all([this.submit(encoder, slot, range, 0), slot.read(bytes, keep)]);
    this.timeline.activity.bytesReadBack += bytes;
    return rows;
  }

  /** Dispatches a resumable pass once, and says whether work is left. */
  private async resume(slot: Slot, index: number, range: Range): Promise<boolean> {
    const budget = this.budgets[index];
    const encoder = this.device.createCommandEncoder();
    encoder.clearBuffer(slot.pending);
    this.encodePass(encoder, slot, index, range.count);
    encoder.copyBufferToBuffer(slot.pending, 0, slot.readBack, 0, 4);
    const [seconds, pending] = await Promise.all([
      this.submit(encoder, slot, range, budget),
      slot.read(4, (mapped) => new Uint32Array(mapped)[0]),
    ]);
    this.timeline.activity.bytesReadBack += 4;
    // A dispatch in which some threads had finished is short for that reason, and must not raise the budget.
    const allBusy = pending > 0 && pending >= slot.maxPending;
    slot.maxPending = pending > 0 ? Math.max(pending, slot.maxPending) : 0;
    const scale = Math.min(SUBMIT_SECONDS / seconds, allBusy ? 2 : 1);
    if (scale !== 1) this.budgets[index] = Math.min(Math.max(Math.round(budget * scale), 1), MAX_BUDGET);
    return pending > 0;
  }

  private encodePass(encoder: GPUCommandEncoder, slot: Slot, index: number, count: number): void {
    const plan = this.program.passes[index];
    const [x, y] = plan.workgroups(count);
    const pass = encoder.beginComputePass();
    pass.setPipeline(this.compiled.pipelines[index]);
    pass.setBindGroup(0, slot.bindGroup);
    pass.dispatchWorkgroups(x, y);
    pass.end();
    const { activity } = this.timeline;
    activity.dispatches++;
    activity.mostThreadsInDispatch = Math.max(activity.mostThreadsInDispatch, x * y * plan.workgroupSize);
  }

  private submit(encoder: GPUCommandEncoder, slot: Slot, { first, count }: Range, budget: number): Promise<number> {
    return this.checked(() => {
      this.device.queue.writeBuffer(slot.uniform, 0, new Uint32Array([...this.key, first, count, budget]));
      return this.timeline.submit(encoder.finish());
    });
  }
}

import type { GpuProgram } from "../../models/gpu-program.js";

const UNIFORM_BYTES = 32;

/** The buffers of one batch in flight. */
export class Slot {
  readonly uniform: GPUBuffer;
  readonly draws: GPUBuffer;
  readonly pending: GPUBuffer;
  readonly readBack: GPUBuffer;
  readonly scratch: GPUBuffer[] = [];
  readonly bindGroup: GPUBindGroup;
  /** The highest count of unfinished work seen in the resumable pass now running. */
  maxPending = 0;
  private readonly owned: GPUBuffer[] = [];

  constructor(
    device: GPUDevice,
    layout: GPUBindGroupLayout,
    program: GpuProgram,
    rowBytes: number,
    readonly capacity: number,
  ) {
    const { STORAGE, UNIFORM, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const create = (bytes: number, usage: number) => {
      const buffer = device.createBuffer({ size: Math.ceil(bytes / 16) * 16, usage: usage | COPY_DST });
      this.owned.push(buffer);
      return buffer;
    };
    this.uniform = create(UNIFORM_BYTES, UNIFORM);
    this.draws = create(capacity * rowBytes, STORAGE | COPY_SRC);
    this.pending = create(4, STORAGE | COPY_SRC);
    this.readBack = create(capacity * rowBytes, MAP_READ);
    const programBuffers = program.buffers.map((plan) => {
      const buffer = create("data" in plan ? plan.data.byteLength : capacity * plan.bytesPerReplication, STORAGE);
      if ("data" in plan) device.queue.writeBuffer(buffer, 0, plan.data);
      else this.scratch.push(buffer);
      return buffer;
    });
    const bound = [this.uniform, this.draws, this.pending, ...programBuffers];
    this.bindGroup = device.createBindGroup({
      layout,
      entries: bound.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
  }

  /** What `keep` makes of the first bytes of `readBack`, which are gone once it returns. */
  async read<Kept>(bytes: number, keep: (mapped: ArrayBuffer) => Kept): Promise<Kept> {
    await this.readBack.mapAsync(GPUMapMode.READ, 0, bytes);
    const copy = keep(this.readBack.getMappedRange(0, bytes));
    this.readBack.unmap();
    return copy;
  }

  destroy(): void {
    for (const buffer of this.owned) buffer.destroy();
  }
}

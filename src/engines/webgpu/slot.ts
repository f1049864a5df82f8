import type { GpuProgram } from "../../models/gpu-program.js";
import { DROPS_WORK } from "../gpu.js";

const UNIFORM_BYTES = 32;
/** The count of pending work and the stamp lie before the draws, so that one copy brings back all three. */
export const HEADER_BYTES = 256;
export const STAMP_FACTOR = 1_664_525;

/** The device skipped some of a batch's commands, and reported no error. */
export class WrongStamp extends Error {}

export function createBuffer(device: GPUDevice, bytes: number, usage: number): GPUBuffer {
  return device.createBuffer({ size: Math.ceil(Math.max(bytes, 1) / 16) * 16, usage: usage | GPUBufferUsage.COPY_DST });
}

/** The buffers of one batch in flight. */
export class Slot {
  readonly uniform: GPUBuffer;
  readonly output: GPUBuffer;
  readonly readBack: GPUBuffer;
  readonly scratch: GPUBuffer[] = [];
  readonly bindGroup: GPUBindGroup;
  /** What the header holds once every dispatch so far has run. */
  private stamp = 0;

  /** `constants` has the buffer of each constant plan, which all slots share. */
  constructor(
    device: GPUDevice,
    layout: GPUBindGroupLayout,
    program: GpuProgram,
    constants: Map<object, GPUBuffer>,
    rowBytes: number,
    readonly capacity: number,
  ) {
    const { STORAGE, UNIFORM, COPY_SRC, MAP_READ } = GPUBufferUsage;
    this.uniform = createBuffer(device, UNIFORM_BYTES, UNIFORM);
    this.output = createBuffer(device, HEADER_BYTES + capacity * rowBytes, STORAGE | COPY_SRC);
    this.readBack = createBuffer(device, this.output.size, MAP_READ);
    const own = program.buffers.map((plan) => {
      if ("data" in plan) return { buffer: constants.get(plan) as GPUBuffer };
      const buffer = createBuffer(device, capacity * plan.bytesPerReplication, STORAGE);
      this.scratch.push(buffer);
      return { buffer };
    });
    const [draws, header] = [{ offset: HEADER_BYTES }, { size: 16 }].map((part) => ({ buffer: this.output, ...part }));
    this.bindGroup = device.createBindGroup({
      layout,
      entries: [{ buffer: this.uniform }, draws, header, ...own].map((resource, binding) => ({ binding, resource })),
    });
  }

  clear(encoder: GPUCommandEncoder): void {
    for (const buffer of [this.output, ...this.scratch]) encoder.clearBuffer(buffer);
    this.stamp = 0;
  }

  /** As shaders/common/stamp.wgsl does on the device. */
  expectStamp(serial: number): void {
    this.stamp = (Math.imul(this.stamp, STAMP_FACTOR) + serial) >>> 0;
  }

  /** The pending work, and what `keep` makes of the first bytes of the draws, which are gone once it returns. */
  async read<Rows>(bytes: number, keep?: (mapped: ArrayBuffer) => Rows): Promise<{ pending: number; rows?: Rows }> {
    const { readBack } = this;
    await readBack.mapAsync(GPUMapMode.READ, 0, HEADER_BYTES + bytes);
    try {
      const [pending, stamp] = new Uint32Array(readBack.getMappedRange(0, 8));
      if (stamp !== this.stamp) throw new WrongStamp(DROPS_WORK);
      return { pending, rows: keep?.(readBack.getMappedRange(HEADER_BYTES, bytes)) };
    } finally {
      readBack.unmap();
    }
  }

  destroy(): void {
    for (const buffer of [this.uniform, this.output, this.readBack, ...this.scratch]) buffer.destroy();
  }
}

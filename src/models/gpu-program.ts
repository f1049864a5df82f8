/**
 * A storage buffer of a program's own: scratch space that grows with the batch, or constant data, which
 * go to the device once a job.
 */
export type GpuBufferPlan =
  { bytesPerReplication: number } | { data: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer> };

export interface GpuPass {
  entryPoint: string;
  /** Threads in a workgroup, as the shader declares. */
  workgroupSize: number;
  /** Along x, a batch gets a workgroup for every so many replications. */
  replicationsPerWorkgroup: number;
  /** Along y, it gets this many for each of those. */
  workgroupsAlongY: number;
  /**
   * The pass does at most `batch.budget` units of work a thread, saves its state, and adds to `pending` if work is
   * left. The engine dispatches it again until none is, and tunes the budget to keep dispatches short.
   * Results must not depend on the budget.
   */
  resumable?: { firstBudget: number };
}

/**
 * What a model asks of a GPU, as plain data. The source starts with shaders/common/batch.wgsl, which declares bindings 0 to 2;
 * `buffers` follow from binding 3, all `read_write`, six at most. Scratch buffers are zeroed before every batch.
 */
export interface GpuProgram {
  source: string;
  buffers: GpuBufferPlan[];
  passes: GpuPass[];
  /** The source starts with so many lines that a user wrote, and what does not compile is then the user's to mend. */
  usersPart?: { label: string; lines: number };
}

/** Along x and y, for a batch of `count` replications. */
export function workgroupsOf(pass: GpuPass, count: number): [number, number] {
  return [Math.ceil(count / pass.replicationsPerWorkgroup), pass.workgroupsAlongY];
}

/** Bakes sizes and parameters into a shader, so that loops unroll. */
export function wgslConstants(type: "u32" | "f32", values: Record<string, number | number[]>): string {
  const literal = (value: number) => (type === "u32" ? `${value}u` : `${Math.fround(value).toExponential(9)}f`);
  return Object.entries(values)
    .map(([name, value]) =>
      Array.isArray(value)
        ? `const ${name} = array<${type}, ${value.length}>(${value.map(literal).join(", ")});\n`
        : `const ${name} = ${literal(value)};\n`,
    )
    .join("");
}

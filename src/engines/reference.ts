import { STATUS } from "../lcp/layout.js";
import type { Job, Range, Simulator } from "./backend.js";
import { openCpu } from "./cpu/backend.js";
import { hasFailed } from "./self-test.js";

/** One CPU thread beside a GPU, which starts when it is first needed: for the self-test, and for failed draws. */
export class Reference {
  private readonly cpu = openCpu({ threads: 1 });
  private simulator: Promise<Simulator> | undefined;
  private closed = false;

  constructor(private readonly job: Job) {}

  async run(range: Range): Promise<Float32Array> {
    if (this.closed) throw new Error("the run was stopped");
    this.simulator ??= this.cpu.prepare(this.job);
    return (await this.simulator).run(range);
  }

  /** Dropping a failed draw would bias the very tail that is being measured, so it is simulated again. */
  async redoFailed({ first, count }: Range, rows: Float32Array): Promise<void> {
    const width = rows.length / count;
    for (let row = 0; row < count; row++) {
      if (!hasFailed(rows, row * width, width)) continue;
      rows.set(await this.run({ first: first + row, count: 1 }), row * width);
      rows[(row + 1) * width - 1] += STATUS.REDONE_ON_CPU;
    }
  }

  close(): Promise<void> {
    this.closed = true;
    return this.cpu.close();
  }
}

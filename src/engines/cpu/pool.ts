import { coreCount, startThread } from "#platform";
import { type PackedError, unpackError } from "../../base/errors.js";
import type { Thread } from "../../base/platform/thread.js";
import { workerSource } from "../../generated/worker.js";
import type { EngineSetUp } from "../options.js";
import { requestFor, type Task, type TaskRequest } from "./tasks.js";

/** Each thread takes memory, and beyond the cores none adds speed. */
const MAX_THREADS_PER_CORE = 2;
/** A page may forbid workers, and one thread is then its way out. */
const IN_PAGE = !globalThis.process?.versions?.node;
const toldOfCap = new WeakSet<object>();

export function threadsFor({ threads = coreCount(), onNote }: Pick<EngineSetUp, "threads" | "onNote">): number {
  const cap = MAX_THREADS_PER_CORE * coreCount();
  if (threads <= cap) return threads;
  if (onNote && !toldOfCap.has(onNote)) {
    toldOfCap.add(onNote);
    onNote(`--threads ${threads} is capped at ${cap}, twice this machine's cores: more would only take memory`);
  }
  return cap;
}

interface Waiting {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** A thread answers its requests in order, so a queue matches answers to callers. */
class Member {
  readonly waiting: Waiting[] = [];
  private readonly thread: Thread;
  private failure: Error | undefined;

  constructor() {
    this.thread = startThread(workerSource, {
      onMessage: (message) => {
        const { result, error } = message as { result?: unknown; error?: PackedError };
        const caller = this.waiting.shift();
        if (error) caller?.reject(unpackError(error));
        else caller?.resolve(result);
      },
      onError: (error) => this.stop(error),
    });
  }

  run(request: TaskRequest): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.thread.post(request);
      this.waiting.push({ resolve, reject });
    });
  }

  stop(reason: Error): void {
    this.failure ??= reason;
    this.thread.stop();
    for (const caller of this.waiting.splice(0)) caller.reject(reason);
  }
}

/** Runs tasks on worker threads, started as needed. */
export class Pool {
  private readonly members: Member[] = [];
  readonly hasWorkers: boolean;

  /** One thread means the calling thread itself, unless work must be `interruptible`: only a worker can be stopped. */
  constructor(
    readonly threads: number,
    { interruptible = false } = {},
  ) {
    this.hasWorkers = threads > 1 || (interruptible && !IN_PAGE);
  }

  async runOnEach<Args extends unknown[]>(task: Task<Args>, ...args: Args): Promise<void> {
    while (this.members.length < this.threads) this.members.push(new Member());
    await Promise.all(this.members.map((member) => member.run(requestFor(task, args))));
  }

  async run<Args extends unknown[], Result>(task: Task<Args, Result>, ...args: Args): Promise<Result> {
    if (this.hasWorkers) return (await this.leastBusy().run(requestFor(task, args))) as Result;
    // The pause lets signals and repaints through.
    await new Promise((resolve) => (IN_PAGE ? setTimeout(resolve) : setImmediate(resolve)));
    return task.run(...args);
  }

  close(): void {
    for (const member of this.members.splice(0)) member.stop(new Error("the worker threads were stopped"));
  }

  private leastBusy(): Member {
    const { members } = this;
    if (members.length < this.threads && members.every((member) => member.waiting.length > 0)) {
      members.push(new Member());
    }
    return members.reduce((best, member) => (member.waiting.length < best.waiting.length ? member : best));
  }
}

import { coreCount, startThread } from "#platform";
import { type PackedError, unpackError } from "../../base/errors.js";
import type { Thread } from "../../base/platform/thread.js";
import { workerSource } from "../../generated/worker.js";
import { requestFor, type Task, type TaskRequest } from "./tasks.js";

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

/** Runs tasks on worker threads, started as needed. One thread means the calling thread itself, and no worker. */
export class Pool {
  private readonly members: Member[] = [];

  constructor(readonly threads: number = coreCount()) {}

  async run<Args extends unknown[], Result>(task: Task<Args, Result>, ...args: Args): Promise<Result> {
    if (this.threads > 1) return (await this.minBusy().run(requestFor(task, args))) as Result;
    // The pause lets signals and repaints through.
    await new Promise((resolve) => setTimeout(resolve));
    return task.run(...args);
  }

  close(): void {
    for (const member of this.members.splice(0)) member.stop(new Error("the worker threads were stopped"));
  }

  private minBusy(): Member {
    const { members } = this;
    if (members.length < this.threads && members.every((member) => member.waiting.length > 0)) {
      members.push(new Member());
    }
    return members.reduce((best, member) => (member.waiting.length < best.waiting.length ? member : best));
  }
}

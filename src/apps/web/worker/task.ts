import type { Progress } from "../../../base/progress.js";
import { type Fault, faultOf } from "../form/texts.js";
import { latestOnly, Store } from "../store.js";
import { Client, STOPPED } from "./client.js";
import type { Services } from "./main.js";
import type { News } from "./protocol.js";

type InputOf<Name extends keyof Services> = Parameters<Services[Name]>[0];

interface TaskState<Name extends keyof Services> {
  running: boolean;
  progress?: Progress;
  /** The last call that came to an end, and how. */
  input?: InputOf<Name>;
  result?: Awaited<ReturnType<Services[Name]>>;
  fault?: Fault;
}

/** The latest answer of one service, worked out in a worker of its own. */
export class Task<Name extends keyof Services> extends Store<TaskState<Name>> {
  private readonly client = new Client();
  private wanted: InputOf<Name> | undefined;

  constructor(
    private readonly service: Name,
    private readonly onNews?: (news: News) => void,
  ) {
    super({ running: false });
  }

  run(input: InputOf<Name>): void {
    this.wanted = input;
    this.set({ running: true, progress: undefined });
    this.work(undefined);
  }

  stop(): void {
    if (!this.state.running) return;
    this.wanted = undefined;
    this.client.end();
    this.set({ running: false });
  }

  clear(): void {
    this.stop();
    this.set({ input: undefined, result: undefined, fault: undefined });
  }

  private hear(news: News): void {
    if (news.progress) this.set({ progress: news.progress });
    this.onNews?.(news);
  }

  private readonly work = latestOnly(async () => {
    const input = this.wanted;
    if (!input) return;
    const outcome = await this.client.call(this.service, input, { onNews: (news) => this.hear(news) }).then(
      (result) => ({ result, fault: undefined }),
      (error) => (error === STOPPED ? undefined : { result: undefined, fault: faultOf(error) }),
    );
    if (outcome) this.set({ ...outcome, input, running: this.wanted !== input });
  });
}

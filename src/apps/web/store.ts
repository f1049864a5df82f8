import { useLayoutEffect, useReducer } from "preact/hooks";

/** State that outlives the views which show it. */
export class Store<State extends object> {
  private readonly listeners = new Set<() => void>();

  constructor(public state: State) {}

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<State extends object>(store: Store<State>): State {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => store.subscribe(redraw), [store]);
  return store.state;
}

/** Runs `work` one call at a time. Calls that arrive meanwhile are folded into one more, with the last argument. */
export function latestOnly<Argument>(work: (argument: Argument) => Promise<void>): (argument: Argument) => void {
  let waiting: [Argument] | undefined;
  let busy = false;
  return async (argument) => {
    waiting = [argument];
    if (busy) return;
    busy = true;
    try {
      while (waiting) {
        const [next] = waiting;
        waiting = undefined;
        await work(next);
      }
    } finally {
      busy = false;
    }
  };
}

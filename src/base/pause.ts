const BUSY_MS = 50;

let lastPause = 0;

/** Returns a function to await inside long loops. Now and then it lets signals, messages and repaints through. */
export function pauser(signal: AbortSignal | undefined): () => Promise<void> {
  return async () => {
    if (performance.now() - lastPause > BUSY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
  };
}

/** A worker thread, as the platform modules provide it. */
export interface Thread {
  post(message: unknown): void;
  stop(): void;
}

export interface ThreadListener {
  onMessage(message: unknown): void;
  onError(error: Error): void;
}

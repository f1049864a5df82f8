/** A fault in the user's options or data. The command line exits with status 2 on it. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The option at fault, or the one that settles the matter, in the library's camel case. */
  readonly option: string | undefined;

  constructor(message: string, option?: string) {
    super(message);
    this.option = option;
  }
}

/** An engine cannot start or cannot be trusted: no browser, no adapter, or a failed self-test. */
export class EngineError extends Error {
  override readonly name = "EngineError";
}

/** A device or its browser went away in mid-run. Unfinished batches can be redone on a new one. */
export class DeviceLostError extends Error {
  override readonly name = "DeviceLostError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

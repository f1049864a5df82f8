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
  /** The machine simply lacks the engine, which `auto` passes over without a warning. */
  readonly absent: boolean;

  constructor(message: string, { absent = false } = {}) {
    super(message);
    this.absent = absent;
  }
}

/** A device or its browser went away in mid-run. Unfinished batches can be redone on a new one. */
export class DeviceLostError extends Error {
  override readonly name = "DeviceLostError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An error as plain data, to cross from a worker or a page without losing its kind. */
export interface PackedError {
  name: string;
  message: string;
  option?: string;
  absent?: boolean;
}

export function packError(error: unknown): PackedError {
  const { name = "Error", option, absent } = Object(error) as Partial<PackedError>;
  return { name, message: messageOf(error), option, absent };
}

export function unpackError({ name, message, option, absent }: PackedError): Error {
  if (name === "InputError") return new InputError(message, option);
  if (name === "EngineError") return new EngineError(message, { absent });
  return name === "DeviceLostError" ? new DeviceLostError(message) : new Error(message);
}

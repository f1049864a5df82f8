/** What simulated some draws. */
export interface Origin {
  engine: string;
  device: string;
}

export interface StoredBlock extends Origin {
  rows: Float32Array;
  /** The model's name for its search among the splits. Absent from all blocks of 0.1.0, and where a model has only one. */
  scan?: string;
}

/** Keeps the whole blocks of one simulation between runs. */
export interface DrawStore {
  /** The blocks found damaged so far, by file name. */
  readonly damaged: Set<string>;
  /** Undefined for a block that is missing or damaged. */
  read(index: number): Promise<StoredBlock | undefined>;
  write(index: number, block: StoredBlock): Promise<void>;
  /** How many blocks are there, sound or not, counted from the first up to any gap. */
  extent(): Promise<number>;
  /** Removes what killed runs left half written. */
  sweep(): Promise<void>;
}

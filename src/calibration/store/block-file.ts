import { createHash } from "node:crypto";
import * as z from "zod";
import type { StoredBlock } from "./draw-store.js";
import type { StoreIdentity } from "./manifest.js";
import { npyHeader } from "./npy.js";

/*
 * A block is a .npy file with two lines of text after the numbers, where NumPy does not look: a JSON label, and the
 * SHA-256 of all that comes before. So one rename publishes a block with its checksum, and it can be copied alone.
 */

const labelSchema = z.looseObject({
  simulation: z.string(),
  block: z.int(),
  engine: z.string(),
  device: z.string(),
  scan: z.string().optional(),
});

const CHECKSUM_LINE_BYTES = 65;

export const BLOCK_NAME = /^block-(\d{8})\.npy$/;

export function blockName(index: number): string {
  return `block-${String(index).padStart(8, "0")}.npy`;
}

function sha256(parts: (Uint8Array | string)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}

/** Ties a block to its manifest. Neither the order of the settings nor one that is unset changes it. */
function fingerprint({ model, null: pool, seed, blockSize, columns }: StoreIdentity): string {
  const keys = Object.keys(model).filter((key) => model[key] !== undefined && model[key] !== null);
  const settings = keys.sort().map((key) => [key, model[key]]);
  return sha256([JSON.stringify([settings, seed, blockSize, columns]), pool ? JSON.stringify(pool) : ""]);
}

/** Turns the blocks of one simulation into bytes and back. */
export class BlockCodec {
  private readonly simulation: string;
  private readonly header: Buffer;
  private readonly numbers: number;

  constructor(identity: StoreIdentity) {
    this.simulation = fingerprint(identity);
    this.header = npyHeader(identity.blockSize, identity.columns.length);
    this.numbers = identity.blockSize * identity.columns.length;
  }

  encode(index: number, { rows, engine, device, scan }: StoredBlock): Uint8Array[] {
    const label = JSON.stringify({ simulation: this.simulation, block: index, engine, device, scan });
    const numbers = new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength);
    const parts = [this.header, numbers, Buffer.from(`\n${label}\n`)];
    return [...parts, Buffer.from(`${sha256(parts)}\n`)];
  }

  /** The rows share the memory of `file`. A "foreign" block is sound, but belongs to another simulation. */
  decode(index: number, file: Buffer): StoredBlock | "damaged" | "foreign" {
    const body = file.subarray(0, -CHECKSUM_LINE_BYTES);
    if (file.toString("latin1", body.length) !== `${sha256([body])}\n`) return "damaged";
    const labelStart = body.lastIndexOf("\n", -2);
    const label = parseLabel(body.toString("utf8", labelStart));
    if (!label) return "damaged";
    if (label.simulation !== this.simulation) return "foreign";
    if (label.block !== index || labelStart !== this.header.length + 4 * this.numbers) return "damaged";
    const aligned = file.byteOffset % 4 === 0 ? file : new Uint8Array(file);
    const rows = new Float32Array(aligned.buffer, aligned.byteOffset + this.header.length, this.numbers);
    return { rows, engine: label.engine, device: label.device, scan: label.scan };
  }
}

function parseLabel(text: string): z.infer<typeof labelSchema> | undefined {
  try {
    return labelSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf } from "../../base/errors.js";
import { causeOf, codeOf, TEMPORARY_NAME, writeFileAtomically } from "../../base/platform/atomic-file.js";
import { jsonText } from "../../output/report/json.js";
import { JSON_LIMITS, TOO_LARGE } from "../json-limits.js";
import { BLOCK_NAME, BlockCodec, blockName } from "./block-file.js";
import type { DrawStore, StoredBlock } from "./draw-store.js";
import { differences, type Manifest, manifestOf, readManifest, type StoreIdentity } from "./manifest.js";

export const MANIFEST_NAME = "manifest.json";

/** Failures that lie with the disk, not with the folder that the user named. */
const OUT_OF_SPACE = ["ENOSPC", "EDQUOT"];

function refuse(folder: string, reason: string): InputError {
  return new InputError(`--draws ${folder} ${reason}`, "draws");
}

async function readIfPresent(path: string): Promise<Buffer | undefined> {
  try {
    return await readFile(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`, "draws");
  }
}

/** Another run's sweep may take a temporary file away before it is renamed, so that failure gets a second try. */
async function publish(path: string, contents: string | Uint8Array[]): Promise<void> {
  await writeFileAtomically(path, contents).catch((error: Error) => {
    if (codeOf(error.cause) !== "ENOENT") throw error;
    return writeFileAtomically(path, contents);
  });
}

/** A manifest and a file for each block. Files appear whole or not at all, so runs share a folder without locks. */
class FolderStore implements DrawStore {
  readonly damaged = new Set<string>();
  private readonly codec: BlockCodec;

  constructor(
    private readonly folder: string,
    identity: StoreIdentity,
  ) {
    this.codec = new BlockCodec(identity);
  }

  async read(index: number): Promise<StoredBlock | undefined> {
    const name = blockName(index);
    const file = await readIfPresent(join(this.folder, name));
    const block = file && this.codec.decode(index, file);
    if (block === "foreign") {
      throw refuse(
        this.folder,
        `holds ${name}, which was made with other settings or another seed: move it away, or choose another folder`,
      );
    }
    if (block !== "damaged") return block;
    this.damaged.add(name);
    return undefined;
  }

  async write(index: number, block: StoredBlock): Promise<void> {
    await publish(join(this.folder, blockName(index)), this.codec.encode(index, block)).catch((error) => {
      throw new Error(`${messageOf(error)}. Finished blocks are kept, and the same command resumes`, { cause: error });
    });
  }

  async extent(): Promise<number> {
    const names = new Set(await readdir(this.folder));
    let blocks = 0;
    while (names.has(blockName(blocks))) blocks++;
    return blocks;
  }

  async sweep(): Promise<void> {
    const leftovers = (await readdir(this.folder)).filter((name) => TEMPORARY_NAME.test(name));
    // A read-only store still serves its draws.
    await Promise.allSettled(leftovers.map((name) => rm(join(this.folder, name))));
  }
}

async function makeFolder(folder: string): Promise<string[]> {
  try {
    await mkdir(folder, { recursive: true });
    return await readdir(folder);
  } catch (error) {
    if (codeOf(error) === "EEXIST") throw refuse(folder, "is a file: give a folder");
    const problem = refuse(folder, `cannot be used: ${causeOf(error)}`);
    throw OUT_OF_SPACE.includes(codeOf(error) ?? "") ? new Error(problem.message) : problem;
  }
}

/** Without a manifest, only a sound block shows that the files with blocks' names are this simulation's to replace. */
async function checkOrphans(store: DrawStore, folder: string, names: string[]): Promise<void> {
  const indexes = names.flatMap((name) => BLOCK_NAME.exec(name)?.[1] ?? []).map(Number);
  for (const index of indexes) if (await store.read(index)) return;
  if (indexes.length > 0) {
    throw refuse(folder, `has no ${MANIFEST_NAME}, and its ${blockName(indexes[0])} is no block of this simulation`);
  }
}

export async function manifestIn(folder: string): Promise<Manifest | undefined> {
  const path = join(folder, MANIFEST_NAME);
  const { size } = await stat(path).catch(() => ({ size: 0 }));
  if (size > JSON_LIMITS.bytes) throw new InputError(`cannot read ${path}: ${TOO_LARGE} for a manifest`, "draws");
  const bytes = await readIfPresent(path);
  return bytes && readManifest(bytes, path);
}

/** Opens the store in `folder`, or starts one there. Refuses a store of another simulation, naming the difference. */
export async function openFolderStore(folder: string, identity: StoreIdentity): Promise<DrawStore> {
  const names = await makeFolder(folder);
  const store = new FolderStore(folder, identity);
  const manifest = await manifestIn(folder);
  if (!manifest) {
    await checkOrphans(store, folder, names);
    await publish(join(folder, MANIFEST_NAME), jsonText(manifestOf(identity)));
    return store;
  }
  const found = differences(manifest, identity);
  if (found.length > 0) {
    throw refuse(folder, `was made with ${found.join("; ")}. Give the same settings, or another folder`);
  }
  return store;
}

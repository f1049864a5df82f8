import { randomBytes } from "node:crypto";
import type { Stats } from "node:fs";
import { open, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../errors.js";

const MAX_LINKS = 40;

/** Windows refuses a rename while a virus scanner, an indexer or a reader has either file open. */
const PASSING_REFUSALS = ["EPERM", "EACCES", "EBUSY"];
const RENAME_WAITS_MS = [10, 20, 40, 80, 150, 300, 600, 1200, 2400];

type Piece = string | Uint8Array;
type Pieces = Iterable<Piece> | AsyncIterable<Piece>;

/** A file's contents, whole or in pieces. Each piece is written before the next is asked for. */
export type Contents = Piece | Pieces;

export function piecesOf(contents: Contents): Pieces {
  return typeof contents === "string" || contents instanceof Uint8Array ? [contents] : contents;
}

const CAUSES: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than this system allows",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why a file operation failed, in words. */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ""] ?? messageOf(error);
}

/** The names that `writeFileAtomically` gives a file until it is whole. Only a killed process leaves one behind. */
export const TEMPORARY_NAME = /^\.critval-[0-9a-f]{16}\.tmp$/;

/** Follows symbolic links to the file that they name, even if it does not exist yet. */
async function followLinks(path: string): Promise<string> {
  let target = path;
  for (let hops = 0; hops < MAX_LINKS; hops++) {
    const folder = await realpath(dirname(target));
    const link = await readlink(target).catch(() => undefined);
    if (link === undefined) return join(folder, basename(target));
    target = resolve(folder, link);
  }
  return target;
}

function statIfPresent(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error) => (codeOf(error) === "ENOENT" ? undefined : Promise.reject(error)));
}

async function renamePatiently(from: string, to: string): Promise<void> {
  for (const wait of RENAME_WAITS_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!PASSING_REFUSALS.includes(codeOf(error) ?? "")) throw error;
      await sleep(wait);
    }
  }
  await rename(from, to);
}

async function replace(target: string, parts: Pieces, mode: number | undefined): Promise<void> {
  const temporary = join(dirname(target), `.critval-${randomBytes(8).toString("hex")}.tmp`);
  try {
    const file = await open(temporary, "wx");
    try {
      // Some file systems keep no modes.
      if (mode !== undefined) await file.chmod(mode & 0o777).catch(() => {});
      await writeFile(file, parts);
      await file.sync();
    } finally {
      await file.close();
    }
    await renamePatiently(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}

/**
 * Writes a file beside `path` and renames it, so that `path` holds either the old contents or all of the new.
 * A symbolic link stays a link, and a pipe or device is written to directly.
 */
export async function writeFileAtomically(path: string, contents: Contents): Promise<void> {
  const parts = piecesOf(contents);
  try {
    const existing = await statIfPresent(path);
    if (existing && !existing.isFile()) await writeFile(path, parts);
    else await replace(await followLinks(path), parts, existing?.mode);
  } catch (error) {
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

// A browser's profile is new for every run, so that runs cannot lock each other out. Only its compiled shaders are kept.
import { randomUUID } from "node:crypto";
import { cpSync, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** Where a profile has WebGPU's shaders, and WebGL's. */
const CACHES = ["DawnWebGPUCache", "GPUCache"];

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "critval");
}

function copyCaches(from: string, to: string): void {
  for (const name of CACHES) {
    if (existsSync(join(from, name))) cpSync(join(from, name), join(to, name), { recursive: true });
  }
}

function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {}
}

/** A cache that cannot be read or written costs only time, so neither function throws. */
export function restoreShaderCache(profile: string): void {
  try {
    copyCaches(join(cacheFolder(), "shaders"), join(profile, "Default"));
  } catch {
    discard(profile);
  }
}

/** The new cache takes the old one's place whole. Of runs that end together, one wins. */
export function saveShaderCache(profile: string): void {
  let fresh: string | undefined;
  try {
    const kept = join(cacheFolder(), "shaders");
    fresh = `${kept}-${randomUUID()}`;
    mkdirSync(fresh, { recursive: true, mode: 0o700 });
    copyCaches(join(profile, "Default"), fresh);
    discard(kept);
    renameSync(fresh, kept);
  } catch {
    if (fresh) discard(fresh);
  }
}

import { InputError } from "../../base/errors.js";
import type { DrawStore } from "./draw-store.js";
import type { Manifest, StoreIdentity } from "./manifest.js";

export async function openFolderStore(_folder: string, _identity: StoreIdentity): Promise<DrawStore> {
  throw new InputError("draws names a folder, and a browser has none: store draws from Node", "draws");
}

export async function manifestIn(_folder: string): Promise<Manifest | undefined> {
  return undefined;
}

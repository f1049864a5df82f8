// The only place that loads a user's code, and only from a URL that the user named.
import { readText } from "#platform";
import { InputError } from "../../base/errors.js";
import { builtInModel } from "../index.js";
import type { Model } from "../model.js";
import { describeThrown } from "./calls.js";
import { checkDefinition } from "./definition.js";
import { hashOf, hashOfObject } from "./hash.js";
import { customModel } from "./model.js";

function definitionOf(candidate: unknown) {
  const definition = checkDefinition(candidate);
  if (!builtInModel(definition.name)) return definition;
  throw new InputError(`${definition.name} is the name of a built-in model: give yours another`, "model");
}

export function modelOfObject(candidate: unknown): Model {
  const definition = definitionOf(candidate);
  return customModel({ definition }, hashOfObject(definition));
}

function failedToLoad(url: string, error: unknown): InputError {
  const name = url.startsWith("data:") ? "the module" : decodeURIComponent(new URL(url).pathname);
  const cause = (error as { code?: string })?.code === "ENOENT" ? "there is no such file" : describeThrown(error, url);
  return Object.assign(new InputError(`cannot load ${name}: ${cause}`, "model"), { cause: error });
}

/** For a worker, which is told the hash. */
export async function importModel(url: string, sourceHash: string): Promise<Model> {
  const module = await import(/* @vite-ignore */ /* webpackIgnore: true */ url).catch((error) => {
    throw failedToLoad(url, error);
  });
  if (module.default === undefined) throw failedToLoad(url, "it has no default export");
  return customModel({ definition: definitionOf(module.default), url }, sourceHash);
}

export async function modelOfModule(location: URL): Promise<Model> {
  const url = new URL(location.href);
  const text = await readText(url).catch((error) => {
    throw failedToLoad(url.href, error);
  });
  const sourceHash = hashOf(text);
  // Modules are cached by their URL, so an edited one needs a new one.
  if (url.protocol === "file:") url.searchParams.set("source", sourceHash);
  return importModel(url.href, sourceHash);
}

// A reload keeps the work: each tab has its own entries in the browser's database.
import { VERSION } from "../../generated/version.js";
import type { Store } from "./store.js";

const SHELF = "work";
const TAB_KEY = "critval-tab";
/** A tab that was closed cannot clear up, so a later one does. */
const MAX_AGE_MS = 24 * 3_600_000;

let database: IDBDatabase | undefined;
let tab = "";
let failed = false;

function outcome<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

const shelf = () => (database as IDBDatabase).transaction(SHELF, "readwrite").objectStore(SHELF);
const entriesOf = (owner: string) => IDBKeyRange.bound([owner], [owner, []]);

function put(name: string, value: unknown): void {
  try {
    const entries = shelf();
    entries.transaction.onabort = () => {
      failed = true;
    };
    entries.put(value, [tab, name]);
    entries.put({ tab, at: Date.now() }, ["used", tab]);
  } catch {
    failed = true;
  }
}

/** Whether the browser has refused to keep something. */
export function keepingFailed(): boolean {
  return failed;
}

export async function openShelf(): Promise<void> {
  try {
    // Another version may keep its work in another shape.
    const last = sessionStorage.getItem(TAB_KEY);
    tab = last?.startsWith(`${VERSION} `) ? last : `${VERSION} ${crypto.getRandomValues(new Uint32Array(2))}`;
    sessionStorage.setItem(TAB_KEY, tab);
    const opening = indexedDB.open("critval");
    opening.onupgradeneeded = () => opening.result.createObjectStore(SHELF);
    database = await outcome(opening);
    for (const used of await outcome(shelf().getAll(entriesOf("used")))) {
      if (used.tab === tab || Date.now() - used.at < MAX_AGE_MS) continue;
      shelf().delete(entriesOf(used.tab));
      shelf().delete(["used", used.tab]);
    }
  } catch {
    failed = true;
  }
}

/** Gives a store what it had before the reload, and keeps the part that `pick` gives whenever that changes. */
export async function keep<State extends object>(
  name: string,
  store: Store<State>,
  pick: (state: State) => Partial<State> | undefined = (state) => state,
): Promise<void> {
  if (!database) return;
  const before = await outcome(shelf().get([tab, name])).catch(() => undefined);
  if (before) store.set(before);
  let kept = pick(store.state);
  store.subscribe(() => {
    const part = pick(store.state);
    if (!part || Object.entries(part).every(([key, value]) => value === kept?.[key as keyof State])) return;
    kept = part;
    put(name, part);
  });
}

/** Removes every tab's work from the browser, and keeps no more. */
export async function forget(): Promise<void> {
  if (!database) return;
  const removal = outcome(shelf().clear());
  database = undefined;
  await removal;
}

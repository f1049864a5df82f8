import { quote } from "./field.js";

/** "1 row", "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Lists the first few items, and counts the rest. */
export function listed(items: readonly (string | number)[], most = 5): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${(items.length - most).toLocaleString("en-US")} more` : shown;
}

export function listedNames(names: readonly string[], most = 12): string {
  return listed(names.map(quote), most);
}

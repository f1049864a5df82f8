// The debugging protocol carries only JSON. A program also has typed arrays, and passes that name earlier passes.

const TYPED_ARRAYS = { Float32Array, Uint32Array };

type Entry = { items: Wire[] } | { fields: Record<string, Wire> } | { type: keyof typeof TYPED_ARRAYS; base64: string };
type Wire = { entry: number } | string | number | boolean | undefined;

/** Every object once, each after those that it holds. The last is the whole. */
export function toWire(whole: object): Entry[] {
  const entries: Entry[] = [];
  const places = new Map<object, number>();
  function entryOf(value: object): Entry {
    if (ArrayBuffer.isView(value)) {
      const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64");
      return { type: value instanceof Uint32Array ? "Uint32Array" : "Float32Array", base64 };
    }
    if (Array.isArray(value)) return { items: value.map(wireOf) };
    return { fields: Object.fromEntries(Object.entries(value).map(([name, field]) => [name, wireOf(field)])) };
  }
  function wireOf(value: unknown): Wire {
    if (typeof value !== "object" || value === null) return value as Wire;
    const entry = places.get(value) ?? entries.push(entryOf(value)) - 1;
    places.set(value, entry);
    return { entry };
  }
  wireOf(whole);
  return entries;
}

export function fromWire(entries: Entry[]): unknown {
  const values: unknown[] = [];
  const readWire = (wire: Wire) => (wire && typeof wire === "object" ? values[wire.entry] : wire);
  for (const entry of entries) {
    if ("items" in entry) values.push(entry.items.map(readWire));
    else if ("fields" in entry) {
      values.push(Object.fromEntries(Object.entries(entry.fields).map(([name, wire]) => [name, readWire(wire)])));
    } else {
      const text = atob(entry.base64);
      const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
      values.push(new TYPED_ARRAYS[entry.type](bytes.buffer));
    }
  }
  return values.at(-1);
}

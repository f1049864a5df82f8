import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../src/base/errors.js";

/** The bytes cut short, or with one of them changed, or with a stretch left out. */
export function damagedBytes(bytes) {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  return fc.oneof(
    place.map((at) => bytes.subarray(0, at)),
    fc.tuple(place, fc.integer({ min: 1, max: 255 })).map(([at, bits]) => {
      const changed = Buffer.from(bytes);
      changed[at] ^= bits;
      return changed;
    }),
    fc
      .tuple(place, fc.integer({ min: 1, max: 20 }))
      .map(([at, lost]) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + lost)])),
  );
}

function pathsIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, entry]) => [[key], ...pathsIn(entry).map((path) => [key, ...path])]);
}

/** The value as JSON text, with one entry at any depth left out or replaced by anything. */
export function damagedJson(value) {
  const replacement = fc.oneof(fc.constant(undefined), fc.jsonValue({ maxDepth: 2 }), fc.integer(), fc.double());
  return fc.tuple(fc.constantFrom(...pathsIn(value)), replacement).map(([path, entry]) => {
    const copy = structuredClone(value);
    path.slice(0, -1).reduce((holder, key) => holder[key], copy)[path.at(-1)] = entry;
    return JSON.stringify(copy);
  });
}

/** A proper refusal is an InputError of one short line. */
export function expectRefusal(error) {
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^[^\n\r]{1,400}$/);
  return undefined;
}

/** What `read` returns, or undefined if it refuses as it should. */
export function readOrRefuse(read) {
  try {
    return read();
  } catch (error) {
    return expectRefusal(error);
  }
}

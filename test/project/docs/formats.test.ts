import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");

function fieldsOf({ properties = {}, items = undefined }) {
  const inner = [...Object.values(properties), ...(items ? [items] : [])];
  return [...Object.keys(properties), ...inner.flatMap(fieldsOf)];
}

test.each([
  ["table", "table-format.md", "criticalValue"],
  ["draws", "stored-draws.md", "blockSize"],
])("every field of the shipped %s schema is explained in %s", (name, page, known) => {
  const fields = fieldsOf(JSON.parse(read(`dist/schemas/${name}.schema.json`)));
  expect(fields).toContain(known);
  const text = read(`docs/${page}`);
  expect(fields.filter((field) => !text.includes(`\`${field}\``))).toEqual([]);
});

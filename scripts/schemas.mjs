import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Writes each of the schemas in src/apps/schemas.ts to dist/schemas, as JSON Schema. */
export async function writeSchemas() {
  const { outputFiles } = await build({
    entryPoints: ["src/apps/schemas.ts"],
    bundle: true,
    format: "esm",
    write: false,
  });
  const { jsonSchemas } = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
  );
  mkdirSync("dist/schemas", { recursive: true });
  for (const [name, schema] of jsonSchemas()) {
    writeFileSync(`dist/schemas/${name}.schema.json`, `${JSON.stringify(schema, null, 2)}\n`);
  }
}

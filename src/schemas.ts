import * as z from "zod";
import { detectionSchema } from "./detection/detection.js";
import { tableSchema } from "./lcp/table.js";

const SCHEMAS = {
  table: tableSchema,
  detection: detectionSchema,
};

/** What the build ships as schemas/NAME.schema.json. */
export function jsonSchemas(): [name: string, schema: object][] {
  return Object.entries(SCHEMAS).map(([name, schema]) => [
    name,
    { title: `critval ${name}`, ...z.toJSONSchema(schema) },
  ]);
}

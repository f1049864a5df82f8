import * as z from "zod";
import { detectionSchema } from "./detection/detection.js";
import { tableSchema } from "./lcp/table.js";
import { riskSchema } from "./risk/result.js";

const SCHEMAS = {
  table: tableSchema,
  detection: detectionSchema,
  risk: riskSchema,
};

/** What the build ships as schemas/NAME.schema.json. */
export function jsonSchemas(): [name: string, schema: object][] {
  return Object.entries(SCHEMAS).map(([name, schema]) => [
    name,
    { title: `critval ${name}`, ...z.toJSONSchema(schema) },
  ]);
}

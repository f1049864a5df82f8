import * as z from "zod";
import { shardSchema } from "./calibration/shard.js";
import { detectionSchema } from "./detection/detection.js";
import { checkUpSchema } from "./doctor/result.js";
import { forecastSchema } from "./forecast/result.js";
import { inspectionSchema } from "./io/read/inspection.js";
import { tableSchema } from "./lcp/table.js";
import { riskSchema } from "./risk/result.js";
import { manifestSchema } from "./store/manifest.js";
import { studySchema } from "./studies/result.js";
import { verificationSchema } from "./verification/result.js";

const SCHEMAS = {
  table: tableSchema,
  draws: manifestSchema,
  shard: shardSchema,
  verification: verificationSchema,
  detection: detectionSchema,
  inspection: inspectionSchema,
  forecast: forecastSchema,
  risk: riskSchema,
  study: studySchema,
  doctor: checkUpSchema,
};

/** What the build ships as schemas/NAME.schema.json. */
export function jsonSchemas(): [name: string, schema: object][] {
  return Object.entries(SCHEMAS).map(([name, schema]) => [
    name,
    { title: `critval ${name}`, ...z.toJSONSchema(schema) },
  ]);
}

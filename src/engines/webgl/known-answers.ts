import { shaders } from "../../generated/shaders-common-glsl.js";
import { PHILOX_VECTORS } from "../../numeric/philox-vectors.js";
import { halvesOf } from "../known-answers.js";
import type { GlProgram } from "./program.js";

export function knownAnswersProgram(): GlProgram {
  const cases = Float32Array.from(PHILOX_VECTORS.flatMap(({ counter, key }) => halvesOf([...counter, ...key])));
  return [{ source: shaders.random + shaders["known-answers"], entries: 3, inputs: { cases } }];
}

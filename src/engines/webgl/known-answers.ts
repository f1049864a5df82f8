import { PHILOX_VECTORS } from "../../base/numeric/philox-vectors.js";
import { shaders } from "../../generated/shaders-common-glsl.js";
import type { GlProgram } from "../../models/gl-program.js";
import { halvesOf } from "../known-answers.js";

export function knownAnswersProgram(): GlProgram {
  const cases = Float32Array.from(PHILOX_VECTORS.flatMap(({ counter, key }) => halvesOf([...counter, ...key])));
  return [{ source: shaders.shared + shaders["known-answers"], entries: 3, inputs: { cases } }];
}
